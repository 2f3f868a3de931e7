import type { Figure } from "../charts/figure";
import type { SheetPlan } from "../workbook/plan";
import { autocallSheet } from "./autocall";
import { barriersSheet } from "./barriers";
import { blankSheet } from "./blank";
import { brokerSheet } from "./broker";
import { dealReview } from "./deal-review";
import { portfolioSheet } from "./portfolio";
import { reprojectionSheet } from "./reprojection";
import { usdInrSheet } from "./usd-inr";

export interface Example {
  title: string;
  about: string;
  plan(): Promise<SheetPlan>;
  /** The sheet's charts, for the pane to show where the workbook draws none. */
  curves?(): Promise<Figure[]>;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "Empty book and market",
    about: "Drop-down lists for your own trades",
    plan: async () => blankSheet().plan(),
  },
  {
    title: "Broker's export",
    about: "Listed options, stock and a note, as pasted",
    plan: async () => (await brokerSheet()).plan(),
  },
  { title: "Deal review", about: "Chicot's worst-of binary call", plan: async () => dealReview },
  {
    title: "Autocall review",
    about: "A worst-of note against a reference",
    plan: async () => autocallSheet().plan(),
  },
  {
    title: "Two-asset portfolio",
    about: "Gamma matrix, hedge, limits and VaR",
    plan: async () => (await portfolioSheet()).plan(),
  },
  { title: "Eight barriers", about: "Allen's table of Carr's legs", plan: async () => (await barriersSheet()).plan() },
  {
    title: "USD/INR book",
    about: "Mitra's limits and tenor tables",
    plan: async () => (await usdInrSheet()).plan(),
  },
  {
    title: "Reprojection",
    about: "Quanto and swaption curves",
    plan: async () => (await reprojectionSheet()).sheet.plan(),
    curves: async () => (await reprojectionSheet()).curves,
  },
];
