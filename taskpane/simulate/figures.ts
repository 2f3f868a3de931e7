import type { Data } from "plotly.js";
import type { HedgingReport } from "../../functions/hedging/simulate";
import { axis, brief, colourOf, type Figure, nameAxis } from "../charts/figure";
import { duration, largest, percent, sized } from "../numbers";
import { costOf, inOrder, type Simulation, type SweptMeasure } from "./run";
import { SWEEPS } from "./sweep";

const PERIOD_COLOURS = ["#a9c8ef", "#5d97de", "#1f5aa8"];

const legendOf = ({ scenarios }: HedgingReport): Figure["legend"] =>
  scenarios.map(({ name }, i) => [name, colourOf(i)]);

/** Each period by its start and end, such as `0D–1M`. */
export function periodNames({ periodEnds }: HedgingReport): string[] {
  const life = periodEnds.at(-1);
  return periodEnds.map((end, i) => `${duration(periodEnds[i - 1] ?? 0, life)}–${duration(end, life)}`);
}

export function tradeOffFigure(report: HedgingReport): Figure {
  const data = report.scenarios.map((scenario, i): Data => ({
    type: "scatter",
    mode: "markers",
    x: [costOf(scenario)],
    y: [scenario.measures.stdev!],
    marker: { color: colourOf(i), size: 10, opacity: 0.9 },
    cliponaxis: false,
    hoverinfo: "text",
    hovertext: `${brief(scenario.name)}<br>stdev ${sized(scenario.measures.stdev)}, cost ${sized(costOf(scenario))}`,
  }));
  const layout = {
    xaxis: axis("Expected hedging cost", { rangemode: "tozero" }),
    yaxis: axis("Stdev of P&L", { rangemode: "tozero" }),
  };
  return { label: "Stdev against cost, for each scenario", data, layout, height: 190 };
}

/** A histogram to a row, on one P&L axis. Each is scaled to its own peak, since a spike would flatten the others. */
export function histogramFigure({ scenarios }: HedgingReport): Figure {
  const baseOf = (i: number): number => scenarios.length - 1 - i;
  const data = scenarios.map(({ histogram: { edges, shares } }, i): Data => {
    const peak = largest(shares) || 1;
    const heights = shares.flatMap((share) => [share, share]).map((share) => baseOf(i) + (0.62 * share) / peak);
    return {
      type: "scatter",
      mode: "lines",
      x: edges.flatMap((edge) => [edge, edge]),
      y: [baseOf(i), ...heights, baseOf(i)],
      fill: "toself",
      fillcolor: `${colourOf(i)}99`,
      line: { color: colourOf(i), width: 1 },
      hoveron: "points",
      hoverinfo: "text",
      hovertext: [
        "",
        ...shares.flatMap((share, bar) => Array(2).fill(`${percent(share, 1)} near ${sized(edges[bar])}`)),
      ],
    };
  });
  const annotations = scenarios.map(({ name }, i) => ({
    text: brief(name),
    xref: "paper" as const,
    xanchor: "left" as const,
    x: 0,
    y: baseOf(i) + 0.78,
    showarrow: false,
  }));
  const yaxis = axis("Share of paths", {
    showticklabels: false,
    dtick: 1,
    range: [0, scenarios.length],
    zeroline: false,
  });
  const layout = { xaxis: axis("P&L before costs"), yaxis, annotations };
  return { label: "Histograms of P&L, for each scenario", data, layout, height: 50 + 46 * scenarios.length };
}

export function varianceFigure(report: HedgingReport): Figure {
  const { scenarios } = report;
  const periods = periodNames(report);
  const data = periods.map((period, k): Data => {
    const shares = scenarios.map(({ varianceShares }) => varianceShares[k] ?? 0);
    return {
      type: "bar",
      orientation: "h",
      x: shares,
      y: scenarios.map((_, i) => i),
      marker: { color: PERIOD_COLOURS[k] },
      hoverinfo: "text",
      hovertext: shares.map((share) => `${period}: ${percent(share, 1)}`),
    };
  });
  return {
    label: "Shares of the P&L's variance by period, for each scenario",
    data,
    layout: {
      barmode: "stack",
      xaxis: axis("Share of variance", { tickformat: ".0%", range: [0, 1], dtick: 0.5 }),
      yaxis: nameAxis(scenarios.map(({ name }) => name)),
    },
    height: 50 + 22 * scenarios.length,
    legend: periods.map((period, k) => [period, PERIOD_COLOURS[k]]),
  };
}

export function sweepFigure({ sweep, runs }: Simulation, [measure, title]: SweptMeasure): Figure {
  const sorted = inOrder(runs);
  const x = sorted.map(({ swept }) => swept!.value);
  const data = runs[0].report.scenarios.map(({ name }, i): Data => {
    const y = sorted.map(({ report }) => report.scenarios[i].measures[measure]!);
    const hovertext = y.map((amount) => `${brief(name)}<br>${measure} ${sized(amount)}`);
    return { type: "scatter", mode: "lines+markers", x, y, line: { color: colourOf(i) }, hoverinfo: "text", hovertext };
  });
  const { label } = SWEEPS[sweep!.column];
  const layout = {
    xaxis: axis(label, { tickvals: x, ticktext: sorted.map(({ swept }) => brief(swept!.label)), zeroline: false }),
    yaxis: axis(title, { rangemode: "tozero" }),
  };
  return {
    label: `${title} against ${label.toLowerCase()}`,
    data,
    layout,
    height: 200,
    legend: legendOf(runs[0].report),
  };
}
