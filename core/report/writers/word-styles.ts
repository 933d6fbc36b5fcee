import type { IStylesOptions } from 'docx';
import { CONFIDENTIAL_COLOUR } from '../confidentiality/spans.ts';

const ACCENT = '0b5d85';
const MUTED = '53606c';

export const TABLE_STYLE = 'AppendixTable';

/** The library has no options for a table style. */
const TABLE_STYLE_XML =
  `<w:style w:type="table" w:customStyle="1" w:styleId="${TABLE_STYLE}"><w:name w:val="Appendix Table"/><w:tblPr>
<w:tblBorders><w:top w:val="single" w:sz="6" w:color="7b8794"/><w:bottom w:val="single" w:sz="6" w:color="7b8794"/><w:insideH w:val="single" w:sz="2" w:color="cfd6dc"/></w:tblBorders>
<w:tblCellMar><w:top w:w="40" w:type="dxa"/><w:left w:w="80" w:type="dxa"/><w:bottom w:w="40" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>
</w:tblPr><w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="eef2f5"/></w:tcPr></w:tblStylePr></w:style>`.replaceAll(
    '\n',
    '',
  );

/** Word's own names are used where it has them, so that a submission template's styles take over on pasting. */
export function wordStyles(): IStylesOptions {
  return {
    default: {
      document: {
        run: { font: 'Arial', size: 20, language: { value: 'en-GB' } },
        paragraph: { spacing: { after: 120 } },
      },
      title: { run: { size: 36, bold: true, color: ACCENT } },
      heading1: {
        run: { size: 26, bold: true, color: ACCENT },
        paragraph: { spacing: { before: 320, after: 120 }, keepNext: true, outlineLevel: 0 },
      },
    },
    paragraphStyles: [
      { id: 'Normal', name: 'Normal', quickFormat: true },
      {
        id: 'Caption',
        name: 'caption',
        basedOn: 'Normal',
        run: { bold: true, size: 18 },
        paragraph: { spacing: { before: 200, after: 80 }, keepNext: true },
      },
      {
        id: 'TOCHeading',
        name: 'TOC Heading',
        basedOn: 'Normal',
        run: { size: 26, bold: true, color: ACCENT },
        paragraph: { spacing: { before: 320 } },
      },
      { id: 'TOC1', name: 'toc 1', basedOn: 'Normal', paragraph: { spacing: { after: 40 } } },
      {
        id: 'Header',
        name: 'header',
        basedOn: 'Normal',
        run: { size: 16, bold: true, color: 'b02a24' },
        paragraph: { alignment: 'right' },
      },
      { id: 'Footer', name: 'footer', basedOn: 'Normal', run: { size: 14, color: MUTED } },
      {
        id: 'TableText',
        name: 'Table Text',
        basedOn: 'Normal',
        run: { size: 16 },
        paragraph: { spacing: { after: 0 } },
      },
      {
        id: 'TableHeading',
        name: 'Table Heading',
        basedOn: 'TableText',
        run: { bold: true },
        paragraph: { keepNext: true },
      },
      {
        id: 'Note',
        name: 'Note',
        basedOn: 'Normal',
        run: { size: 16, color: MUTED },
        paragraph: { spacing: { before: 60 } },
      },
      { id: 'Command', name: 'Command', basedOn: 'Normal', run: { font: 'Courier New', size: 17 } },
    ],
    characterStyles: [
      {
        id: 'Confidential',
        name: 'Confidential',
        run: { underline: {}, shading: { type: 'clear', fill: CONFIDENTIAL_COLOUR } },
      },
    ],
  };
}

export const withTableStyle = (xml: string): string[] => [xml.replace('</w:styles>', `${TABLE_STYLE_XML}</w:styles>`)];
