import fc from "fast-check";
import { expect, test } from "vitest";
import { tailBeyond, type Term } from "../../../src/risk/var/inversion";
import { cornishFisher, deltaGamma } from "../../../src/risk/var/quadratic";
import { normalCdf, normalPdf, normalQuantile } from "../../../src/math/normal";
import { sobolNormals } from "../../../src/math/quasi-random";

const risk = (terms: Term[], confidence: number) => deltaGamma({ constant: 0, terms }, confidence);

/** One term's tail, from the roots of its parabola. */
function exactTail({ slope, bend }: Term, level: number) {
  const root = Math.sqrt(Math.max(slope ** 2 + 2 * bend * level, 0));
  const [low, high] = [(2 * level) / (slope + root), -(slope + root) / bend].sort((a, b) => a - b);
  const mass = normalCdf(high) - normalCdf(low);
  const mean =
    slope * (normalPdf(low) - normalPdf(high)) + (bend / 2) * (mass + low * normalPdf(low) - high * normalPdf(high));
  const probability = bend < 0 ? mass : 1 - mass;
  return { probability, excess: (bend < 0 ? mean : bend / 2 - mean) - level * probability };
}

test.each([0.6, 0.95, 0.99, 0.9999])(
  "one factor is exact at a confidence of %f, from all delta to all gamma",
  (confidence) => {
    for (const slope of [0, 1e-6, 0.01, 0.3, 1, 3, 30, 1e4, 1e9])
      for (const bend of [1, -1]) {
        const { valueAtRisk, shortfall } = risk([{ slope, bend }], confidence);
        const { probability, excess } = exactTail({ slope, bend }, valueAtRisk);
        const stdev = Math.hypot(slope, Math.SQRT1_2);
        // Long gamma piles its losses against a ceiling, where a tiny error in the level is a large one in probability.
        expect(probability / (1 - confidence)).toBeCloseTo(1, bend < 0 && slope < 4 ? 3 : 9);
        expect((shortfall - valueAtRisk - excess / (1 - confidence)) / stdev).toBeCloseTo(0, 9);
      }
  },
);

test("two equal bends make an exponential, and two opposite pairs a Laplace distribution", () => {
  const pair = (bend: number) => [0, 0].map((slope) => ({ slope, bend }));
  expect(risk(pair(1), 0.99)).toEqual({
    valueAtRisk: expect.closeTo(Math.log(100), 10),
    shortfall: expect.closeTo(Math.log(100) + 1, 10),
  });
  expect(risk([...pair(1), ...pair(-1)], 0.99).valueAtRisk).toBeCloseTo(Math.log(50), 10);
});

test("fifty equal bends make a chi-squared", () => {
  const terms = Array.from({ length: 50 }, () => ({ slope: 0, bend: 2 }));
  expect(risk(terms, 0.99).valueAtRisk).toBeCloseTo(76.1538912, 6);
});

const size = fc
  .tuple(fc.integer({ min: -99, max: 99 }), fc.constantFrom(1, 1, 1, 1e-2, 1e-5, 1e-9, 0))
  .map(([n, by]) => (n / 100) * by);
const mixtures = fc
  .array(fc.record({ slope: size, bend: size }), { minLength: 1, maxLength: 6 })
  .filter((terms) => terms.some(({ slope, bend }) => Math.hypot(slope, bend) > 0.1));

test("a tail and its mirror image's add up to one, and their excesses to the mean", () => {
  const property = fc.property(mixtures, fc.integer({ min: -30, max: 30 }), (terms, tenths) => {
    const level = tenths / 10 + 0.0123;
    const [above, below] = [
      tailBeyond(terms, level),
      tailBeyond(
        terms.map(({ slope, bend }) => ({ slope, bend: -bend })),
        -level,
      ),
    ];
    expect(above.probability + below.probability).toBeCloseTo(1, 10);
    expect(above.excess - below.excess).toBeCloseTo(terms.reduce((mean, { bend }) => mean + bend / 2, 0) - level, 9);
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});

test("any mixture agrees with a simulation", () => {
  const [paths, z] = [2 ** 15, new Float64Array(6)];
  const draw = sobolNormals(6, 11);
  const draws = Array.from({ length: paths }, (_, path) => (draw(path, z), z.slice()));
  const property = fc.property(mixtures, (terms) => {
    const { valueAtRisk } = risk(terms, 0.95);
    const beyond = draws.filter(
      (each) =>
        terms.reduce((loss, { slope, bend }, i) => loss + each[i] * (slope + (bend * each[i]) / 2), 0) > valueAtRisk,
    );
    expect(beyond.length / paths).toBeCloseTo(0.05, 2);
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test("Cornish-Fisher's shortfall is the mean of its own quantiles", () => {
  const loss = {
    constant: 2,
    terms: [
      { slope: 1, bend: 0.3 },
      { slope: 0.5, bend: -0.1 },
    ],
  };
  let mean = 0;
  for (let z = normalQuantile(0.99) + 0.0005; z < 7; z += 0.001)
    mean += (cornishFisher(loss, normalCdf(z))!.valueAtRisk * normalPdf(z)) / 10;
  expect(cornishFisher(loss, 0.99)!.shortfall).toBeCloseTo(mean, 4);
  expect(cornishFisher(loss, 0.99)!.valueAtRisk / deltaGamma(loss, 0.99).valueAtRisk).toBeCloseTo(1, 1);
});
