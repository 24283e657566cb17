// Switchback's solver without the page. Bad input throws an Error that names the field and the value.

/** Makes the other calls ready. Await it once, before any of them. */
export default function init(): Promise<void>;

/** The on/off schedule whose integral stays closest to the relaxed one, under the problem's rules. */
export function solve(problem: Problem, options?: SolveOptions): Promise<Solution>;

/** The least η for each switch limit of one control, from 0 up. */
export function tradeoff(problem: Problem, options?: TradeoffOptions): Promise<TradeoffPoint[]>;

/**
 * Reads a saved problem, or a table of relaxed controls: text, JSON, XLSX, ODS, NPY, NPZ, MAT, gzip or zip.
 * The Error of a table that holds no problem has the fields of `Offers`.
 */
export function readTable(file: Uint8Array | ArrayBuffer | string, choices?: Choices): Promise<Reading>;

/** The problem as a MILP, in CPLEX LP format. */
export function toLp(problem: Problem): string;

/**
 * A local optimum of the relaxed problem, on up to 10,000 even cells. It has no time limit unless it is given one.
 * It rejects, with the constraint or the time, if the model is infeasible or blows up under all that it tries.
 */
export function relax(model: Model, cells: number, options?: Budget): Promise<Relaxed>;

/** Integrates the problem's model under one list of cell values for each control, and its `continuous`. */
export function simulate(problem: Problem, values: readonly Numbers[]): Promise<Trajectory>;

/** Searches for the schedule with the least true objective Φ, from the rounded one. The model's constraints come first. */
export function refine(problem: Problem, options?: Budget): Promise<Refined>;

/** The number in the paper's Table 1, for 1 to 6 cells and a q of two decimals. */
export function countFacets(cells: number, q: number): Promise<number>;

export type Numbers =
  | readonly number[]
  | Float64Array
  | Float32Array
  | Int32Array
  | Int16Array
  | Int8Array
  | Uint32Array
  | Uint16Array
  | Uint8Array
  | Uint8ClampedArray;

/** Durations and η are in the units of `time`. A field that is null counts as absent. */
export interface Problem<List extends Numbers = Numbers> {
  version?: number | null;
  /** What the times stand for. It does not change the optimum. */
  clock?: Clock | null;
  /** The n + 1 increasing points that bound n cells; 0, 1, …, n if absent. */
  time?: List | null;
  controls: Control<List>[];
  coupling?: Coupling | null;
  /** Under SOS1, how often the mode may change. */
  maxModeChanges?: number | null;
  /** Under SOS1, pairs of control indices that may not follow each other. */
  forbiddenTransitions?: (readonly [from: number, to: number])[] | null;
  /** Whether the last run must meet its minimum too. */
  finishLastRun?: boolean | null;
  /** In every cell, atLeast ≤ Σ weight × value ≤ atMost, with one weight for each control. */
  joint?: { weights: Numbers; atLeast?: number | null; atMost?: number | null }[] | null;
  /** Whether a control may be on only in cells where its relaxed value is above 0. */
  vanishing?: boolean | null;
  /** Whether the last cell is the first one's neighbour. Not with `previous` or `finishLastRun`. */
  cyclic?: boolean | null;
  /** Under SOS1, what changes of mode cost. Only the "cost" objective uses it. */
  transitionCosts?: (readonly [from: number, to: number, cost: number])[] | null;
  objective?: Objective | null;
  /** Of the best schedules, the one with the least Σ deviation² × cell length. */
  tieBreak?: "closest" | null;
  model?: Model | null;
  /** For each of the model's continuous controls, its value in each cell. */
  continuous?: List[] | null;
}

/** A problem as a call gives it back: with its times, and in plain arrays. */
export interface FullProblem extends Problem<number[]> {
  version: number;
  time: number[];
}

export interface Clock {
  unit: "s" | "min" | "h" | "d";
  /** The ISO timestamp of `time[0]`, with its offset if that is known. */
  start?: string | null;
  /** The same as "06:00", in place of `start` where the date is not known. */
  timeOfDay?: string | null;
  /** The IANA name of the zone that days, rules and exports follow. It needs `start`, and takes the place of `changes`. */
  zone?: string | null;
  /** At each time `at`, local clocks are put forward by `minutes`, or back if that is below 0. */
  changes?: { at: number; minutes: number }[] | null;
}

export interface Control<List extends Numbers = Numbers> {
  name?: string | null;
  /** What "on" is in the user's terms, such as 3 kW. */
  rating?: { value: number; unit: string } | null;
  /** One value from 0 to 1 for each cell. */
  relaxed: List;
  /** The most changes between neighbouring cells. */
  maxSwitches?: number | null;
  /** The least duration of an on-run. */
  minUp?: number | null;
  /** The least duration of an off-run. */
  minDown?: number | null;
  /** The most duration of one on-run. */
  maxUp?: number | null;
  /** The most duration of one off-run. */
  maxDown?: number | null;
  /** The most on-time in the horizon. */
  totalUp?: number | null;
  /** Every cell that overlaps the time from `from` to `to` has the value `on`. */
  fixed?: { from: number; to: number; on: boolean }[] | null;
  quotas?: Quota[] | null;
  /** The cost of each start. Only the "cost" objective uses it. */
  startCost?: number | null;
  /** The value before the horizon, how long it has held, and the cumulative deviation carried in. */
  previous?: { on: boolean; for: number; deviation?: number | null } | null;
}

/** Limits on the on-time that lies between `from` and `to`, and on the starts at `from` or later and before `to`. */
export interface Quota {
  from: number;
  to: number;
  minOn?: number | null;
  maxOn?: number | null;
  maxStarts?: number | null;
}

/** Under "sos1", exactly one control is on in each cell. */
export type Coupling = "independent" | "sos1";

export type Objective =
  | { kind: "deviation" }
  | { kind: "switches"; maxDeviation: number }
  | { kind: "weighted"; switchCost: number }
  | { kind: "cost"; maxDeviation: number };

/** Φ is the integral of `cost`, plus `finalCost` at the horizon. */
export interface Model {
  states: State[];
  /** The names that the equations use for the controls, in their order. */
  controls: string[];
  coupling?: Coupling | null;
  cost: string;
  finalCost?: string | null;
  horizon: number;
  integrator?: { method?: "rk4" | "explicitEuler" | "implicitEuler" | null; steps?: number | null } | null;
  /** For use in any expression. */
  parameters?: Record<string, number> | null;
  /** Such as "x + y <= 3", in the states, the parameters, the inputs and t. They hold at every point after the first. */
  constraints?: string[] | null;
  /** The same at the horizon, where "=" is allowed too. */
  finalConstraints?: string[] | null;
  /** Real controls, which are constant in each cell and never rounded. */
  continuous?: { name: string; lower: number; upper: number }[] | null;
  /** The horizon is optimised too, from `horizon` as its first guess. */
  freeHorizon?: { lower: number; upper: number } | null;
  /** Given series, each constant between its n + 1 times, which must cover the horizon. Not with `freeHorizon`. */
  inputs?: { name: string; time: Numbers; values: Numbers }[] | null;
}

export interface State {
  name: string;
  initial: number;
  rate: string;
  /** Bounds at every point after the first. */
  lower?: number | null;
  upper?: number | null;
  /** The value that it must have at the horizon. */
  final?: number | null;
}

/** How well some controls meet a model's constraints, and how far their Φ can be trusted. */
export interface Verdict {
  /** The largest breach of any bound, final value or constraint, in that one's own units. */
  violation: number;
  /** Where each one that is broken by more than 1e-6 is broken most, the worst first. */
  breaches: { place: string; constraint: string; amount: number; time: number }[];
  /** An estimate for Φ, from a run with twice the steps. Null if the model fails there. */
  integrationError: number | null;
  /** A sentence, if that error is large enough to matter. */
  warnings: string[];
}

export interface Budget {
  /** After this many milliseconds the call gives its best so far. 10,000 if absent. */
  budgetMs?: number | null;
  /** Once it is aborted, the call rejects with its reason. */
  signal?: AbortSignal | null;
}

export interface SolveOptions extends Budget {
  /** "sur" is sum-up rounding, which ignores the rules, and "bestFirst" the paper's Algorithm 1. */
  method?: "exact" | "sur" | "bestFirst" | null;
  /** The most nodes for "bestFirst". */
  nodeLimit?: number | null;
}

export interface TradeoffOptions extends Budget {
  /** The index of the control whose limit varies. 0 if absent. */
  control?: number | null;
  /** The last limit. If absent, the switches of sum-up rounding. */
  upTo?: number | null;
}

/** The field that states a rule. */
export type RuleName =
  | "maxSwitches"
  | "minUp"
  | "minDown"
  | "maxUp"
  | "maxDown"
  | "totalUp"
  | "fixed"
  | "quotas"
  | "coupling"
  | "maxModeChanges"
  | "forbiddenTransitions"
  | "joint"
  | "vanishing"
  | "cyclic"
  | "finishLastRun"
  | "maxDeviation";

/** Test `status` to learn whether there is a schedule. */
export type Solution = Scheduled | Unscheduled;

export interface Scheduled {
  /** Only "optimal" is proved. "violated" comes from sum-up rounding alone. */
  status: "optimal" | "feasible" | "violated";
  objective: number;
  /** The largest cumulative deviation of any control. */
  eta: number;
  /** No schedule that obeys the rules has a smaller objective. */
  lowerBound: number;
  nodes: number;
  controls: Rounded[];
  /** With `tieBreak`: whether its sum is proved least too. */
  isClosest?: boolean;
  violations?: RuleName[];
}

export interface Unscheduled {
  /** "infeasible" is proved. "unknown" means that the budget ended first. */
  status: "infeasible" | "unknown";
  objective: null;
  eta: null;
  /** Null if the problem is infeasible. */
  lowerBound: number | null;
  nodes: number;
  /** It is empty. */
  controls: Rounded[];
  isClosest?: false;
  violations?: undefined;
}

export interface Rounded {
  /** 1 for each cell in which the control is on, and 0 for the others. */
  binary: Uint8Array;
  eta: number;
  switches: number;
  violations?: RuleName[];
}

/** Its `objective` is Φ. Its `status` is about the rules, so a "feasible" one can still have a `violation`. */
export type Refined = ((Scheduled & Verdict) | (Unscheduled & { violation: null; breaches: []; integrationError: null; warnings: [] })) & {
  /** The grid with the horizon as optimised for the schedule, and the continuous controls likewise. */
  time: number[];
  continuous: number[][];
  /** Φ of the rounded schedule. */
  roundedObjective: number | null;
  roundedViolation: number | null;
  /** The nodes of the same proof without that Φ as its cutoff, if it came to its end. */
  nodesWithoutCutoff: number | null;
};

export interface TradeoffPoint {
  maxSwitches: number;
  eta: number | null;
  /** The same without the controls that are independent of this one. */
  controlEta: number | null;
  status: "optimal" | "feasible" | "infeasible" | "unknown";
}

export interface Reading extends Offers {
  problem: FullProblem;
  /** What was assumed, skipped or changed, as sentences. They begin with the questions. */
  notes: string[];
}

/** How a file was read, and how else it could be. */
export interface Offers {
  /** One for each matter in which the file allows another reading. */
  questions: string[];
  /** The choices for each other reading, with the index of its question. */
  alternatives: { question: number; label: string; choices: Choices }[];
  /** All that was chosen or worked out. With these, the same file reads the same without a question. */
  choices: Choices;
  /** The sheets, the files of an archive, or the lists in JSON. */
  parts: string[];
}

/** How to read a table. The reader works out whatever is left out. */
export interface Choices {
  /** One of `parts`. */
  part?: string | null;
  separator?: "," | ";" | "\t" | "|" | " " | null;
  /** Whether each series runs along a line. */
  across?: boolean | null;
  /** Whether 01/02/2024 is in February. */
  dayFirst?: boolean | null;
  /** Whether 1,500 is one and a half, in a column that does not show it. */
  decimalComma?: boolean | null;
  /** Only the rows that have any of `values` in this column. With no values, all rows. */
  rows?: { column: string; values: string[] } | null;
  columns?: ColumnChoice[];
  /** What the times stand for. */
  times?: "asWritten" | "seconds" | "minutes" | "hours" | "days" | "halfHours" | "quarterHours" | "unix" | "serial" | "digits" | "hoursMinutes" | "minutesSeconds" | null;
  /** If not, one row only bounds the grid. */
  everyRowIsCell?: boolean | null;
  /** A missing value is an error, or the value before it. With "skip", a row without any begins no cell. With "zero", it is 0, as is time that no row covers. */
  gaps?: "refuse" | "hold" | "skip" | "zero" | null;
  /** An IANA name, or "" for the file's own clock. */
  zone?: string | null;
  /** Whether times without an offset are those of a clock that is put forward in summer. */
  clockChanges?: boolean | null;
  sos1?: boolean | null;
}

/** One column, by its `index` from 0 or by its `name`. A `unit`, a `rating` or `values` make it "rated". */
export interface ColumnChoice {
  index?: number | null;
  name?: string | null;
  role?: "time" | "date" | "end" | "length" | "control" | "percent" | "rated" | "ignored" | null;
  unit?: string | null;
  /** Each value is its own cell's, or a meter's running total. Or only those of one sign count. */
  values?: "each" | "total" | "positive" | "negative" | null;
  /** What "on" is, in place of the largest value. */
  rating?: { value: number; unit: string } | null;
}

export interface Relaxed extends Verdict {
  /** The relaxed controls with their grid and their model, ready to be rounded. It has the horizon and the continuous controls that were found. */
  problem: FullProblem & { model: Model };
  objective: number;
  converged: boolean;
}

export interface Trajectory extends Verdict {
  objective: number;
  time: number[];
  /** `states[k][i]` is state k at `time[i]`. */
  states: number[][];
}
