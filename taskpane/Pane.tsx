import { FluentProvider, Tab, TabList, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
} from "react";
import { CurvatureTab } from "./curvature/CurvatureTab";
import { ExamplesTab } from "./examples/ExamplesTab";
import { Choices } from "./inputs/choices";
import type { Reading } from "./inputs/reading";
import { LimitsTab } from "./limits/LimitsTab";
import { DeskContext, ResultContext, ShownContext } from "./parts/context";
import { SimulateTab } from "./simulate/SimulateTab";
import { StaticHedgeTab } from "./static-hedge/StaticHedgeTab";
import type { Workbook } from "./workbook/workbook";
import "./pane.css";

const TABS = [
  { id: "simulate", name: "Simulate", view: <SimulateTab /> },
  { id: "limits", name: "Limits", view: <LimitsTab /> },
  { id: "curvature", name: "Curvature", view: <CurvatureTab /> },
  { id: "static-hedge", name: "Static hedge", view: <StaticHedgeTab /> },
  { id: "examples", name: "Examples", view: <ExamplesTab /> },
];

/** Keeps the found tables up to date, and gives the handler to call when the user comes to the pane. */
function useLookout(workbook: Workbook, choices: Choices): () => void {
  // Reading the whole sheet after every edit would slow typing, so edits are only noted.
  const edited = useRef(false);
  useEffect(() => {
    void choices.look();
    const stops = [
      workbook.subscribe("sheet", () => void choices.look()),
      workbook.subscribe("cells", () => (edited.current = true)),
    ];
    return () => stops.forEach((stop) => stop());
  }, [workbook, choices]);
  return () => {
    if (edited.current) void choices.look();
    edited.current = false;
  };
}

function moveAmongTabs(event: KeyboardEvent<HTMLElement>): void {
  const tabs = [...event.currentTarget.querySelectorAll<HTMLElement>("[role=tab]")];
  const at = tabs.indexOf(event.target as HTMLElement);
  const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  tabs.at(to)!.focus();
}

/** A double click presses a button once, and does not press the button that the first click has put in its place. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target as Element).closest("button")) return;
  event.preventDefault();
  event.stopPropagation();
}

function Panel({ shown, children }: { shown: boolean; children: ReactElement }): ReactElement {
  const result = useRef<Reading | undefined>(null);
  return (
    <ShownContext.Provider value={shown}>
      <ResultContext.Provider value={result}>{children}</ResultContext.Provider>
    </ShownContext.Provider>
  );
}

export function Pane({ workbook }: { workbook: Workbook }): ReactElement {
  const watchTheme = useCallback((listener: () => void) => workbook.subscribe("theme", listener), [workbook]);
  const theme = useSyncExternalStore(watchTheme, () => workbook.theme());
  const choices = useMemo(() => new Choices(workbook), [workbook]);
  const desk = useMemo(() => ({ workbook, choices, theme }), [workbook, choices, theme]);
  const arrive = useLookout(workbook, choices);
  const [selected, setSelected] = useState(TABS[0].id);

  return (
    <FluentProvider
      className="xg-pane"
      theme={theme === "dark" ? webDarkTheme : webLightTheme}
      style={{ colorScheme: theme }}
      onPointerEnter={arrive}
      onFocus={arrive}
      onClickCapture={ignoreSecondClick}
    >
      <TabList
        className="xg-tabs"
        size="small"
        aria-label="XG"
        // Fluent's own arrow keys need hidden elements that take the focus, which accessibility checks reject.
        data-tabster={undefined}
        onKeyDown={moveAmongTabs}
        selectTabOnFocus
        selectedValue={selected}
        onTabSelect={(_, { value }) => setSelected(value as string)}
      >
        {TABS.map(({ id, name }) => (
          <Tab
            key={id}
            id={`xg-tab-${id}`}
            value={id}
            aria-controls={`xg-panel-${id}`}
            aria-label={name}
            tabIndex={id === selected ? 0 : -1}
          >
            {name}
          </Tab>
        ))}
      </TabList>
      <DeskContext.Provider value={desk}>
        {TABS.map(({ id, view }) => (
          <div
            key={id}
            id={`xg-panel-${id}`}
            className="xg-panel"
            role="tabpanel"
            aria-labelledby={`xg-tab-${id}`}
            hidden={id !== selected}
          >
            <Panel shown={id === selected}>{view}</Panel>
          </div>
        ))}
      </DeskContext.Provider>
    </FluentProvider>
  );
}
