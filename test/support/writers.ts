import ExcelJS from 'exceljs';

// Writers of the formats that the product reads. None shares code with a reader.

export async function workbookOf(sheets, adjust = () => undefined) {
  const workbook = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows);
  adjust(workbook);
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

const padded = (text, length) => Buffer.from(text.padEnd(length), 'latin1');
const inRecords = (bytes) => Buffer.concat([bytes, padded('', (80 - (bytes.length % 80)) % 80)]);
const header = (kind, numbers = '0'.repeat(30)) =>
  padded(`HEADER RECORD*******${kind.padEnd(8)}HEADER RECORD!!!!!!!${numbers}`, 80);

function ibmFloat(value) {
  const bytes = Buffer.alloc(8);
  if (value === null) bytes[0] = 0x2e;
  if (!value) return bytes;
  let fraction = Math.abs(value);
  let exponent = 64;
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  bytes.writeBigUInt64BE(BigInt(fraction * 2 ** 56));
  bytes[0] = exponent + (value < 0 ? 128 : 0);
  return bytes;
}

function memberOf(name, [columns, ...rows], version, formats) {
  const kinds = version === 8 ? ['MEMBV8', 'DSCPTV8', 'NAMSTV8', 'OBSV8'] : ['MEMBER', 'DSCRPTR', 'NAMESTR', 'OBS'];
  const isText = columns.map((_, k) => rows.some((row) => typeof row[k] === 'string'));
  const lengths = columns.map((_, k) =>
    isText[k] ? Math.max(1, ...rows.map((row) => Buffer.byteLength(row[k] ?? ''))) : 8,
  );
  const descriptors = columns.map((column, k) => {
    const descriptor = Buffer.alloc(140);
    descriptor.writeInt16BE(isText[k] ? 2 : 1, 0);
    descriptor.writeInt16BE(lengths[k], 4);
    descriptor.writeInt16BE(k + 1, 6);
    descriptor.write(column.slice(0, 8).padEnd(48) + (formats[column] ?? '').padEnd(8), 8);
    descriptor.writeInt32BE(
      lengths.slice(0, k).reduce((a, b) => a + b, 0),
      84,
    );
    if (version === 8) descriptor.write(column.padEnd(32), 88);
    return descriptor;
  });
  const field = (value, k) =>
    isText[k] ? Buffer.concat([Buffer.from(value ?? ''), padded('', lengths[k])], lengths[k]) : ibmFloat(value);
  return [
    header(kinds[0], '000000000000000001600000000140'),
    header(kinds[1]),
    padded(`SAS     ${name.padEnd(version === 8 ? 32 : 8)}SASDATA`, 160),
    header(kinds[2], `${String(columns.length).padStart(10, '0')}${'0'.repeat(20)}`),
    inRecords(Buffer.concat(descriptors)),
    header(kinds[3], version === 8 ? String(rows.length).padStart(15) : undefined),
    inRecords(Buffer.concat(rows.flatMap((row) => row.map(field)))),
  ];
}

export function transportOf(dataSets, version = 5, formats = {}) {
  const members = Object.entries(dataSets).flatMap(([name, table]) => memberOf(name, table, version, formats));
  return Buffer.concat([
    header(version === 8 ? 'LIBV8' : 'LIBRARY'),
    padded('SAS     SAS     SASLIB', 160),
    ...members,
  ]);
}

export function datasetJsonOf([columns, ...rows], asLines = false) {
  const metadata = {
    datasetJSONVersion: '1.1.0',
    name: 'SYNTHETIC',
    records: rows.length,
    columns: columns.map((name) => ({ name })),
  };
  return Buffer.from(
    asLines
      ? [metadata, ...rows].map((line) => `${JSON.stringify(line)}\n`).join('')
      : JSON.stringify({ ...metadata, rows }),
  );
}

/** One study of `trialRows` as an ADaM table, with a second parameter and a carried-forward row for each patient. */
export function adamOf(rows, study) {
  const own = rows.filter((row) => row[0] === study);
  const observed = own.flatMap(([, subject, time, value]) =>
    ['FIX', 'ALT'].map((code) => [subject, code, code === 'FIX' ? value : 20, Math.round(time * 365.25) + 1, '']),
  );
  const carried = [...new Set(own.map((row) => row[1]))].map((subject) => [subject, 'FIX', 99, 3000, 'LOCF']);
  return [['USUBJID', 'PARAMCD', 'AVAL', 'ADY', 'DTYPE'], ...observed, ...carried];
}

/** One study as a sponsor's ADLB holds it: named parameters, and "<1" with no AVAL at screening. */
export function adlbOf(rows, study) {
  const own = rows.filter((row) => row[0] === study);
  const factor = ['FIXACT', 'Factor IX activity (%)'];
  const screening = [...new Set(own.map((row) => row[1]))].map((subject) => [subject, ...factor, -10, null, '<1']);
  const visits = own.flatMap(([, subject, time, value]) => [
    [subject, 'ALT', 'Alanine aminotransferase (U/L)', Math.round(time * 365.25) + 1, 20, '20'],
    [subject, ...factor, Math.round(time * 365.25) + 1, value, String(value)],
  ]);
  return [['USUBJID', 'PARAMCD', 'PARAM', 'ADY', 'AVAL', 'AVALC'], ...screening, ...visits];
}
