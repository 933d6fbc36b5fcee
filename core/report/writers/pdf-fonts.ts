import pdfmake from 'pdfmake';
import { PRINT_CHART } from '../charts/theme.ts';
import { eastAsianFontFile, fontFile, hasEastAsian, splitByScript } from './fonts.ts';

const EAST_ASIAN_FONT = 'EastAsian';

export function useOwnFontsOnly(): void {
  const family = (normal: string, bold = normal): Record<string, string> => ({
    normal,
    bold,
    italics: normal,
    bolditalics: bold,
  });
  const [sans, bold, mono] = ['DejaVuSans', 'DejaVuSans-Bold', 'DejaVuSansMono'].map(fontFile);
  const eastAsian = eastAsianFontFile();
  pdfmake.setFonts({
    [PRINT_CHART.fontFamily]: family(sans, bold),
    Mono: family(mono),
    [EAST_ASIAN_FONT]: family(eastAsian),
  });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => [sans, bold, mono, eastAsian].includes(path));
}

function withFontsInChart(svg: string): string {
  return svg.replace(/(<text[^>]*>)([^<]*)/g, (whole, tag: string, text: string) =>
    hasEastAsian(text) ? `${tag}<tspan font-family="${EAST_ASIAN_FONT}">${text}</tspan>` : whole,
  );
}

/** pdfmake has no fallback from one font to another, so each piece of Chinese or Japanese is given its own. */
export function withEastAsianFont<Content>(content: Content): Content {
  if (Array.isArray(content)) return content.map(withEastAsianFont) as Content;
  if (typeof content !== 'object' || content === null) return content;
  const { text, svg, tocItem } = content as { text?: unknown; svg?: string; tocItem?: boolean };
  if (svg) return { ...content, svg: withFontsInChart(svg) };
  if (typeof text !== 'string')
    return Object.fromEntries(Object.entries(content).map(([key, item]) => [key, withEastAsianFont(item)])) as Content;
  if (!hasEastAsian(text)) return content;
  // A heading must stay one string, for its bookmark and its line in the contents.
  if (tocItem) return { ...content, font: EAST_ASIAN_FONT, tocStyle: { font: EAST_ASIAN_FONT } };
  const { style, margin, alignment, colSpan, ...look } = content as Record<string, unknown>;
  const pieces = splitByScript(text).map((piece, k) => ({
    ...look,
    text: piece,
    ...(k % 2 === 1 && { font: EAST_ASIAN_FONT }),
  }));
  return { ...content, text: pieces } as Content;
}
