import type { Factors } from "./factors";

/** What a trade is worth on one date, as a function of one to three log spots. */
export interface Claim {
  /** Not finite where it is undefined. */
  value(logs: number[]): number;
  /** Smooth functions whose zeros hold every jump and kink of the value. The next call overwrites them. */
  edges(logs: number[]): Float64Array;
  /** Whether every edge is linear in the log spots, so that none can hide between the points of a scan. */
  straight?: boolean;
  /** Whether some edges are the contours of a narrow feature, which a coarse scan would step over. */
  narrow?: boolean;
  /** Throws the error for a value that is undefined, or too large to average, at or near these log spots. */
  refuse(logs: number[], fault: "undefined" | "unbounded"): never;
}

/** A claim as a function of some factors, from an origin in log spots. Set `z`, then ask. */
export class Probe {
  readonly size: number;
  readonly z: number[];
  readonly straight: boolean;
  readonly narrow: boolean;
  private readonly logs: number[];
  private readonly loadings: Float64Array;

  constructor(
    private readonly claim: Claim,
    readonly factors: Factors,
    readonly origin: number[],
  ) {
    this.size = origin.length;
    this.straight = claim.straight === true;
    this.narrow = claim.narrow === true;
    // Filled with a fraction, so that the engine stores them as doubles from the start.
    this.z = origin.map(() => 0.5).fill(0);
    this.logs = origin.map(() => 0.5);
    this.loadings = Float64Array.from(factors.loadings.flat());
  }

  private place(): number[] {
    const { size, z, logs, loadings, origin } = this;
    if (size === 2) {
      logs[0] = origin[0] + (loadings[0] * z[0] + loadings[1] * z[1]);
      logs[1] = origin[1] + (loadings[2] * z[0] + loadings[3] * z[1]);
      return logs;
    }
    for (let i = 0, at = 0; i < size; i++) {
      let move = 0;
      for (let k = 0; k < size; k++) move += loadings[at++] * z[k];
      logs[i] = origin[i] + move;
    }
    return logs;
  }

  value(): number {
    return this.claim.value(this.place());
  }

  edges(): Float64Array {
    return this.claim.edges(this.place());
  }

  /** An edge's slope along an axis, given its `level` here. */
  edgeSlope(edge: number, axis: number, level: number): number {
    const here = this.z[axis];
    this.z[axis] = here + NUDGE;
    const slope = (this.edges()[edge] - level) / NUDGE;
    this.z[axis] = here;
    return slope;
  }

  refuse(fault: "undefined" | "unbounded"): never {
    return this.claim.refuse(this.place(), fault);
  }
}

const NUDGE = 1e-3;
