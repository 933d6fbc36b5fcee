import { expect, test } from 'vitest';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { accountOf } from '../../core/data/account.ts';
import { buildDataSet, readLaterCut } from '../../core/data/data-set.ts';
import { eventsTable } from '../../core/report/tables/data.ts';
import { moreSources } from '../support/more-evidence.ts';
import { faultOf, read, reasonsOf, step, warningsOf } from './read.ts';

const EVENTS = { loss: ['rescue'], endsFollowUp: ['death'] };
const readFiles = (files, plan) => buildDataSet(moreSources(files), resolvePlan(plan));
const endingsOf = (data) =>
  Object.fromEntries(
    [...data.internal, ...data.external].map(({ subject, times, ending }) => [subject, [times.length, ending]]),
  );

/** Visits at 0, 6 and 12 for each line, which gives the cells before the time. */
const visits = (header, ...lines) =>
  [
    `${header},month,value`,
    ...lines.flatMap((line) => [0, 6, 12].map((month) => `${line},${month},${9 + month}`)),
  ].join('\n');

const BOTH = visits(
  'study,subject,event,event_time',
  'internal,A,Rescue,6',
  'internal,B,none,12',
  'external,C,death,3',
  'external,D,,',
);

test('values after an event are left out and accounted for, and patients are counted by kind', () => {
  const data = read(BOTH, { events: EVENTS });
  expect(endingsOf(data)).toEqual({
    A: [2, { years: 0.5, isLoss: true }],
    B: [3, undefined],
    C: [1, { years: 0.25, isLoss: false }],
    D: [3, undefined],
  });
  expect(reasonsOf(data)).toEqual({ 'After the event "rescue"': 1, 'After the event "death"': 2 });
  const { events, files } = accountOf(data);
  expect(eventsTable(events).rows).toEqual([
    ['rescue', 'A loss of response', 1, 0],
    ['death', 'Only ends follow-up', 0, 1],
  ]);
  expect(files[0].also).toEqual(['Events: event at event_time, in months']);
});

test('a plan without events keeps every value, and is told of the columns and of values after death', () => {
  const data = read(BOTH);
  expect(accountOf(data)).toMatchObject({ observations: 12, excluded: [] });
  expect(warningsOf(data)).toMatch(
    /has events \("Rescue", "death", in "event", "event_time"\)[^]*Kept 2 visits from after/,
  );
  const [{ key, value }] = data.warnings.flatMap(({ offers }) => offers ?? []);
  expect(reasonsOf(read(BOTH, { [key]: { ...value, ignore: 'rescue' } }))).toEqual({ 'After the event "death"': 2 });
});

test.each([
  [BOTH, { loss: 'rescue' }, /row 8, column "event": is the event "death" a loss of response, or does it only end/],
  [visits('subject,event,event_time', 'A,rescue,'), EVENTS, /"rescue" of patient "A" has no time/],
  [visits('subject,event,event_time', 'A,rescue,-1'), EVENTS, /before treatment/],
  [visits('subject,event,event_year', 'A,rescue,400'), EVENTS, /400 years from treatment/],
  [visits('subject,event', 'A,rescue'), EVENTS, /when did patient "A" have this event/],
  [visits('subject,DTHDT', 'A,2024-03-01'), EVENTS, /no file gives the treatment date of patient "A"/],
  [visits('subject', 'A'), EVENTS, /no column is known to hold them/],
  [BOTH, { loss: 'death', ignore: 'Death' }, /name each kind of event once/],
])('what is open is a question, case %#', (text, events, question) => {
  expect(faultOf(() => read(text, { events })).message).toMatch(question);
});

test('an event on a visit’s row is at that visit, and values after it need not be readable', () => {
  const text = 'subject,week,value,event\nA,0,9,\nA,26,4,rescue\nA,52,>150,rescue\n';
  expect(endingsOf(read(text, { events: EVENTS }))).toEqual({ A: [2, { years: 182 / 365.25, isLoss: true }] });
});

test('a patient-level file gives dates, and the first event counts', () => {
  const files = {
    internal: visits('subject', 'A', 'B', 'C'),
    external: visits('subject', 'E'),
    baseline:
      'subject,TRTSDT,DTHDT,RESCDT\nA,2023-01-01,2023-12-01,2023-03-15\nB,2023-01-01,2023-08-08,\nC,2023-01-01,2023-08-08,2023-08-08\nZ,,,\n',
  };
  const plan = {
    events: { loss: 'RESCDT', endsFollowUp: 'death' },
    data: { files: { baseline1: { eventTimes: ['DTHDT', 'RESCDT'] } } },
  };
  const data = readFiles(files, plan);
  expect(endingsOf(data)).toEqual({
    A: [1, { years: 73 / 365.25, isLoss: true }],
    B: [2, { years: 219 / 365.25, isLoss: false }],
    C: [2, { years: 219 / 365.25, isLoss: true }],
    E: [3, undefined],
  });
  expect(reasonsOf(data)['Of no patient in the analysis']).toBe(1);
  expect(warningsOf(data)).toMatch(/No file gives an event for any of these patients/);
  expect(warningsOf(data)).not.toMatch(/this file is not used/);
  const [later, , baseline] = moreSources(files);
  expect(readLaterCut(later, resolvePlan(plan), undefined, [baseline]).internal[0].times).toHaveLength(1);
});

test('a time beside a flag of 0 is no event, and one beyond the window is not seen', () => {
  const text = visits('subject,death,death_time', 'A,0,3', 'B,1,3', 'C,1,11');
  const data = read(text, { events: EVENTS, prepare: [step('window', { toYear: 0.75 })] });
  expect(endingsOf(data)).toEqual({ A: [2, undefined], B: [1, { years: 0.25, isLoss: false }], C: [2, undefined] });
});

test('a patient with no visit up to their event is named', () => {
  const data = read('subject,time,value,event,event_time\nA,1,5,death,0.5\nB,1,5,,\nB,2,6,,\n', { events: EVENTS });
  expect([data.internal.length, reasonsOf(data)]).toEqual([1, { 'After the event "death"': 1 }]);
  expect(warningsOf(data)).toMatch(/1 patient with no visit up to their event: "A"/);
});
