export type DecimalMark = '.' | ',';

/** From the forms that systems give: "de-CH", "de_CH.UTF-8", or "en_US@rg=dezzzz" for a region set apart on macOS. */
function localeOf(name: string): Intl.Locale {
  const region = /rg[=-]([a-z]{2})/.exec(name)?.[1];
  return new Intl.Locale(name.replace(/[.@].*/, '').replaceAll('_', '-'), { region });
}

/** What a spreadsheet expects under a regional format. */
export function decimalMarkOf(regionalFormat: string): DecimalMark {
  try {
    const { language, region } = localeOf(regionalFormat);
    const own = new Intl.NumberFormat(new Intl.Locale(language, { region }));
    // A pair that has no rules of its own, such as English in Brazil, follows the region and not the language.
    const isKnown = region === undefined || own.resolvedOptions().locale.endsWith(region);
    const format = isKnown ? own : new Intl.NumberFormat(new Intl.Locale('und', { region }).maximize());
    return format.format(0.5).includes(',') ? ',' : '.';
  } catch {
    // Such as "C", which names no region.
    return '.';
  }
}

/** `systemLocale` is Electron's, which knows more than Node's on macOS. Neither heeds Linux's setting for numbers. */
export function regionalFormat(systemLocale = Intl.NumberFormat().resolvedOptions().locale): string {
  const { LC_ALL, LC_NUMERIC } = process.env;
  return (process.platform === 'linux' && (LC_ALL || LC_NUMERIC)) || systemLocale;
}
