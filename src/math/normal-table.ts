import { normalCdf, normalPdf } from "./normal";

/** Further out than this, the density is taken as zero. */
const REACH = 9;
const PER_UNIT = 64;

/** For each node from −REACH: the distribution, then the density's Taylor coefficients up to the fourth. */
const FIELDS = 6;
const TABLE = new Float64Array(FIELDS * (2 * REACH * PER_UNIT + 1));
for (let node = 0; node <= 2 * REACH * PER_UNIT; node++) {
  const [x, at] = [node / PER_UNIT - REACH, FIELDS * node];
  TABLE[at] = normalCdf(x);
  TABLE[at + 1] = normalPdf(x);
  for (let k = 1; k < FIELDS - 1; k++) TABLE[at + k + 1] = -(x * TABLE[at + k] + (k > 1 ? TABLE[at + k - 1] : 0)) / k;
}

/** The distribution and the density, as `lookUpNormal` last left them. */
export const NORMAL = new Float64Array(2);

/** Both at once and with no exponential, for inner loops. They are good to 1e-12, and to eight digits in the lower tail. */
export function lookUpNormal(x: number): void {
  if (!(x > -REACH && x < REACH)) {
    NORMAL[0] = x > 0 ? 1 : x < 0 ? 0 : NaN;
    NORMAL[1] = 0;
    return;
  }
  const node = (x * PER_UNIT + (REACH * PER_UNIT + 0.5)) | 0;
  const step = x - (node * (1 / PER_UNIT) - REACH);
  const at = FIELDS * node;
  const density = TABLE[at + 1];
  const first = TABLE[at + 2] * step;
  const square = step * step;
  const second = TABLE[at + 3] * square;
  const third = TABLE[at + 4] * square * step;
  const fourth = TABLE[at + 5] * square * square;
  NORMAL[0] = TABLE[at] + step * (density + 0.5 * first + (1 / 3) * second + 0.25 * third + 0.2 * fourth);
  NORMAL[1] = density + first + second + third + fourth;
}
