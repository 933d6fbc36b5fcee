export const USAGE = `BASE Workbench: long-term extrapolation that borrows from relevant external patients

Analyse
  base-hta run      --data FILE --project FILE [--plan FILE] [--parameter PARAMCD] [--reason TEXT] [--evidence]
  base-hta run      --internal FILE --external FILE --project FILE ...
  base-hta inspect  FILE [--parameter PARAMCD] [--plan FILE]
  base-hta serve    [--project FILE] [--port N] [--open]

Check an analysis (each takes --project FILE [--run ID])
  base-hta check sensitivity
  base-hta check other-model
  base-hta check backtest       [--hide-after YEARS] [--later FILE] [--figures VALUE@YEAR,...]
  base-hta check borrowing      [--year Y]
  base-hta check tipping-point  --level L [--year Y] [--statistic lower|mean|upper] [--analysis NAME]
  base-hta check comparators    [--weights W,...] [--from YEARS]
  base-hta check projection     [--thresholds L,...] [SCENARIO]
  base-hta check cross-check

Export (each takes --project FILE [--run ID] [--overwrite])
  base-hta export   --out FILE.pdf|.docx|.xlsx [--sections ID,...] [--decimals N] [--paper a4|letter]
                    [--confidential ID,...] [--redact] [--pseudonyms]
  base-hta export   --out FILE.csv --table NAME
  base-hta export   --out FILE.zip   (the run's own files and plan)
  base-hta export   --out FILE.csv|.coda|.xlsx [--draws N] [--threshold L] [SCENARIO]
  SCENARIO is [--analysis NAME] [--cycle week|...|year] [--horizon YEARS] [--waning 5%|FLOOR@YEAR]

Simulate (each takes [--reps N] [--seed S] [--model NAME] [--engine NAME] [--plan FILE] [--project FILE]
          [--estimate] [--shard I/N [--out FILE]])
  base-hta simulate --dgp N --rho-weeks R --k1 K
  base-hta simulate --own [--run ID] [--drifts D,...] [--relevant K,...] [--onsets throughout,late] [--year Y]
  base-hta simulate --check bernoulli|normal [--internal-size N] [--external-size N] [--internal-mean M]
                    [--external-mean M]
  base-hta simulate --check mixed [--relevant K] [--irrelevant K] [--external-mean M] [--patient-variance V]
  base-hta merge    SHARD... [--project FILE]

Keep the record (each takes --project FILE)
  base-hta lock     [--plan FILE] [--data FILE | --internal FILE --external FILE] [--reason TEXT]
  base-hta user     --name NAME
  base-hta sign     --name NAME --meaning author|reviewer|approver [--run ID]
  base-hta runs     [--json]
  base-hta audit    [--run ID] [--search TEXT] [--out FILE.csv] [--overwrite]
  base-hta verify   [--replay] [--fingerprint HASH]

Check this installation
  base-hta qualify  [--out FILE.pdf] [--overwrite]

All but serve and user take --json, and those that compute take --workers N.
The plainest data file is CSV with the columns study (internal or external), subject, time (years) and value.
Exit status: 0 done, 1 verify or qualify found a fault, 2 bad input or usage, 70 an internal fault, 130 cancelled.`;
