// The formulas of the front sheet. Each has the first scenario's deterministic figure as its stored result.
import { basisAt } from '../../analysis/checks/basis.ts';
import type { StreamedCell } from '../writers/streamed-rows.ts';
import { hasResponse, type ModelInputs } from './model-inputs.ts';
import { moveRange, movesBetween, shareRange } from './names.ts';
import { numberColumn, type Column } from './table-sheet.ts';

/** Where a formula stands. */
export interface Place {
  cycle: number;
  /** The address of a cell, so many columns to the right and rows down. */
  near(right: number, down?: number): string;
  /** A formula for the cycle's number, counted from 1. */
  ordinal: string;
}

export interface FrontColumn extends Column {
  cellAt(place: Place): StreamedCell;
}

/** Columns that stand together, under one name. */
export interface FrontRange {
  name?: string;
  /** Stands above the column in this place. */
  caption?: { text: string; place: number };
  columns: FrontColumn[];
}

const CYCLE: FrontColumn = { header: 'Cycle', format: '0', cellAt: ({ cycle }) => cycle };
const GAP: FrontColumn = { header: '', width: 3, cellAt: () => NaN };

const ofDraw = (range: string, { ordinal }: Place): string => `INDEX(${range},Draw_row,${ordinal})`;

const deterministic = (range: string, { ordinal }: Place, column = 0): string =>
  `INDEX(${range},Rows_before+${ordinal},${column + 1})`;

const switched = (drawn: string, averaged: string): string => `IF(Is_probabilistic=1,${drawn},${averaged})`;

function shareOfDraw(range: string, place: Place, inputs: ModelInputs): string {
  const stored = ofDraw(range, place);
  return inputs.omitsRepeats && place.cycle > 0 ? `IF(ISBLANK(${stored}),${place.near(0, -1)},${stored})` : stored;
}

function stateColumns(inputs: ModelInputs): FrontColumn[] {
  const { times, states, scenarios } = inputs;
  const cycles = scenarios[0].deterministic;
  return [
    CYCLE,
    { ...numberColumn('Years'), cellAt: ({ cycle }) => times[cycle] },
    {
      ...numberColumn('Mean'),
      cellAt: (place) => ({
        formula: switched(ofDraw('Mean_draws', place), deterministic('Deterministic_values', place)),
        result: cycles[place.cycle].mean,
      }),
    },
    ...states.map(({ name }, k): FrontColumn => ({
      ...numberColumn(name),
      cellAt: (place) => ({
        formula: switched(
          shareOfDraw(shareRange(k), place, inputs),
          deterministic('Deterministic_values', place, k + 1),
        ),
        result: cycles[place.cycle].shares[k],
      }),
    })),
  ];
}

function responseColumns(inputs: ModelInputs): FrontColumn[] {
  const shares = inputs.scenarios[0].deterministic.map(({ responding = NaN }) => responding);
  function lossAt({ cycle, near }: Place): StreamedCell {
    if (cycle === 0) return { formula: `0*${near(-1)}`, result: 0 * shares[0] };
    return {
      formula: `IF(${near(-1, -1)}=0,0,1-${near(-1)}/${near(-1, -1)})`,
      result: shares[cycle - 1] === 0 ? 0 : 1 - shares[cycle] / shares[cycle - 1],
    };
  }
  const respondingAt = (place: Place): StreamedCell => ({
    formula: `IF(Times_response=1,${switched(shareOfDraw('Responding_draws', place, inputs), deterministic('Deterministic_responding', place))},NA())`,
    result: shares[place.cycle],
  });
  return [
    { ...numberColumn('Still responding'), cellAt: respondingAt },
    { ...numberColumn('Chance of losing\nresponse'), cellAt: lossAt },
  ];
}

function basisColumn({ scenarios, times }: ModelInputs): FrontColumn {
  return {
    header: 'Basis',
    cellAt: (place) => ({
      formula: deterministic('Deterministic_basis', place),
      result: basisAt(times[place.cycle], scenarios[0].reach),
    }),
  };
}

function transitionColumns({ states, scenarios }: ModelInputs): FrontColumn[] {
  return movesBetween(states).map((move, k) => ({
    ...numberColumn(move.label),
    cellAt(place) {
      const others = states.flatMap((_, to) => (to === move.to ? [] : [place.near(to - move.to)]));
      const formula =
        move.from === move.to
          ? `MAX(0,1-${others.join('-')})`
          : // Adding 0 makes a number of an empty cell.
            switched(`${ofDraw(moveRange(move), place)}+0`, deterministic('Deterministic_transitions', place, k));
      return { formula, result: scenarios[0].deterministic[place.cycle].transitions[k] };
    },
  }));
}

/** From left to right. */
export function frontRanges(inputs: ModelInputs): FrontRange[] {
  return [
    {
      name: 'Model_inputs',
      caption: { text: 'Share of patients in each state', place: 3 },
      columns: stateColumns(inputs),
    },
    ...(inputs.scenarios.some(hasResponse) ? [{ name: 'Response_inputs', columns: responseColumns(inputs) }] : []),
    { name: 'Cycle_basis', columns: [basisColumn(inputs)] },
    { columns: [GAP, CYCLE] },
    {
      name: 'Transition_inputs',
      caption: { text: 'Chance of each move since the cycle before', place: 0 },
      columns: transitionColumns(inputs),
    },
  ];
}
