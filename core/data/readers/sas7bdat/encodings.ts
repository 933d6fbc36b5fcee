/** SAS's numbers for the encodings that Node can decode. */
const ENCODINGS: Record<number, string> = {
  20: 'utf-8',
  29: 'windows-1252',
  30: 'iso-8859-2',
  31: 'iso-8859-3',
  32: 'iso-8859-4',
  33: 'iso-8859-5',
  34: 'iso-8859-6',
  35: 'iso-8859-7',
  36: 'iso-8859-8',
  37: 'iso-8859-9',
  39: 'windows-874',
  40: 'iso-8859-15',
  69: 'macintosh',
  118: 'big5',
  123: 'big5',
  125: 'gb18030',
  126: 'gbk',
  134: 'euc-jp',
  138: 'shift_jis',
  140: 'euc-kr',
  205: 'gb18030',
};

export function encodingOf(code: number): string | undefined {
  return code >= 60 && code <= 68 ? `windows-${1190 + code}` : ENCODINGS[code];
}
