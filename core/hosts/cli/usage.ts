export const USAGE = `BASE Workbench: long-term extrapolation that borrows from relevant external patients

  base-hta run      --data FILE --project FILE [--plan FILE] [--workers N] [--evidence] [--json]
  base-hta run      --internal FILE --external FILE --project FILE [--parameter PARAMCD] ...
      Analyse the data and save the run. The project file is made if it is absent.

  base-hta inspect  FILE [--parameter PARAMCD] [--plan FILE] [--json]
      Show how a file is read: the rows that a run would use, and those left out and why.

The plainest data file is CSV with the columns study (internal or external), subject, time (years) and value.
Exit status: 0 done, 2 bad input or usage, 70 an internal fault, 130 cancelled.`;
