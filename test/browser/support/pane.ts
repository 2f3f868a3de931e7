import axe from "axe-core";
import type { Page } from "playwright-core";

export const EXAMPLES = [
  "Empty book and market",
  "Broker's export",
  "Deal review",
  "Autocall review",
  "Two-asset portfolio",
  "Eight barriers",
  "USD/INR book",
  "Reprojection",
];

/** Drives the pane by its visible labels, on whichever tab is on show. */
export function drivePane(page: Page) {
  const pane = page.locator("#pane");
  const panel = pane.getByRole("tabpanel");
  const field = (label: string) => panel.getByLabel(label, { exact: true }).filter({ visible: true });
  const button = (name: string) => panel.getByRole("button", { name, exact: true });
  const sheetsNamed = () => panel.getByText(/the sheet “/).allTextContents();
  const press = (name: string) => button(name).click();

  return {
    panel,
    field,
    button,
    press,
    open: (name: string) => pane.getByRole("tab", { name }).click(),
    choose: (label: string, option: string) => field(label).selectOption({ label: option }),
    /** The message beside a field. */
    faultAt: (name: string) => panel.locator(`[data-field="${name}"]`).getByRole("alert").textContent(),
    /** Presses a button that adds a sheet, and gives that sheet's name. */
    async write(name: string): Promise<string> {
      const before = await sheetsNamed();
      await press(name);
      const news = before.reduce((all, text) => all.filter({ hasNotText: text }), panel.getByText(/the sheet “/));
      return /“(.*)”/.exec((await news.textContent())!)![1];
    },
    /** Presses a tab's main button, waits for the new result, and gives the inputs that it names. */
    async run(name: string): Promise<Record<string, string>> {
      const inputs = panel.getByRole("group", { name: "Inputs of these results" });
      await inputs.evaluateAll((all) => all.forEach((old) => old.setAttribute("data-old", "")));
      await press(name);
      await inputs.and(panel.locator(":not([data-old])")).waitFor();
      const [names, references] = await Promise.all(["dt", "dd"].map((tag) => inputs.locator(tag).allTextContents()));
      return Object.fromEntries(names.map((each, i) => [each, references[i]]));
    },
    /** Waits until this many charts are drawn. */
    charts: (count: number) =>
      panel
        .locator(".js-plotly-plot")
        .nth(count - 1)
        .waitFor(),
    /** What axe-core finds serious, and anything that is cut off or sticks out of the pane. */
    async flaws(): Promise<string[]> {
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      return page.evaluate(async () => {
        const root = document.querySelector("#pane")!;
        await Promise.all(root.getAnimations({ subtree: true }).map(({ finished }) => finished.catch(() => {})));
        const { violations } = await (window as unknown as { axe: typeof axe }).axe.run(root, {
          resultTypes: ["violations"],
        });
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        const boxes = root.querySelectorAll("[role=tablist], [role=tabpanel], .xg-table, label, button");
        return [
          ...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          ...[...boxes].filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => `cut: ${box.textContent}`),
        ];
      });
    },
  };
}
