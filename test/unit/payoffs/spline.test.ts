import fc from "fast-check";
import { expect, it } from "vitest";
import { PathSpline } from "../../../src/methods/lattice/path-spline";
import { Spline } from "../../../src/methods/lattice/spline";

const coefficients = Float32Array.from({ length: 9 * 8 }, (_, i) => Math.sin(i * i));
const exact = new Spline({ spacing: 0.6, first: [-2, -1], cells: [4, 3] }, 0.7, coefficients);
const place = fc.integer({ min: -200, max: 200 }).map((n) => n / 97);

it("a path spline's value is the spline's, inside its block and out, whatever was asked before", () => {
  const used = new PathSpline(exact);
  const agrees = fc.property(place, place, place, (x, other, y) => {
    used.valueAt(other, y);
    expect(used.valueAt(x, y)).toBeCloseTo(exact.at([x, y], 0)[0], 5);
    expect(used.valueAt(x, y)).toBe(new PathSpline(exact).valueAt(x, y));
  });
  fc.assert(agrees, { seed: 3 });
});
