import { covers, overlap, quoteSheet, splitReference } from "../workbook/address";
import { loadSetting, saveSetting } from "../workbook/settings";
import type { Workbook } from "../workbook/workbook";
import { TABLE_ROLES } from "./find-tables";
import { migrate } from "./migration";
import { areaAt, isAddress, keep, sheetOf, textOfCell, whereIs } from "./ranges";
import { type Kept, PANE_SETTING, PANE_SETTING_1, type Stored, type Texts } from "./stored";
import { LABELS, survey, type Survey, where } from "./survey";

export interface Fields extends Stored, Survey {
  /** What the labelled cells hold. */
  numbers: Texts;
  /** The kept fields whose cells have been deleted. */
  lost: readonly string[];
}

/** A range that a run has read. */
export interface Used {
  name: string;
  reference: string;
  grows: boolean;
}

const RANGE_FIELDS = [...TABLE_ROLES, "unwinds", "candidates"];

/** What is worth a write, since writing clears Excel's Undo. A bookmark moves without one. */
const essenceOf = ({ typed, kept }: Stored): string =>
  JSON.stringify([typed, Object.entries(kept).map(([name, { bookmarked, grows }]) => [name, bookmarked, grows])]);

/** Every field in the pane: what the user typed, or else what a run has used, or else what is found on the sheets. */
export class Choices {
  private state: Fields = { typed: {}, kept: {}, found: {}, here: {}, numbers: {}, lost: [] };
  private saved: string | undefined = essenceOf(this.state);
  private readonly listeners = new Set<() => void>();
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly workbook: Workbook) {
    void this.inTurn(() => this.load());
  }

  /** A new object after each change, and after each look at the sheet. */
  readonly snapshot = (): Fields => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  text(name: string): string {
    const { typed, numbers } = this.state;
    return typed[name]?.trim() || ((LABELS.includes(name) ? numbers[name] : this.cellsOf(name)) ?? "");
  }

  /** The cells that a field is filled from, unless the user has typed in it. */
  cellsOf(name: string): string | undefined {
    const { typed, kept, found } = this.state;
    return typed[name]?.trim() ? undefined : (kept[name]?.reference ?? found[name]);
  }

  /** Empty text hands the field back to what is found, or to its default. */
  set(name: string, text: string): void {
    const { typed, kept, lost } = this.state;
    this.change({
      typed: where({ ...typed, [name]: text }, (_, each) => each !== ""),
      kept: where(kept, (each) => each !== name),
      lost: lost.filter((each) => each !== name),
    });
  }

  /** What the active sheet has that is passed over for something chosen earlier, by field. */
  offers(): Texts {
    const { here, typed, kept, lost } = this.state;
    return where(here, (name, reference) => {
      if (lost.includes(name)) return true;
      // A table grows down and to the right by itself, but not by a column that is inserted before it.
      const [held, seen] = [kept[name]?.grows && areaAt(kept[name].reference), areaAt(reference)!];
      if (held && held.sheet === seen.sheet) return overlap(held, seen) !== undefined && !covers(held, seen);
      if (!typed[name]?.trim()) return sheetOf(this.cellsOf(name)) !== sheetOf(reference);
      return ![undefined, sheetOf(reference)?.toLowerCase()].includes(sheetOf(typed[name])?.toLowerCase());
    });
  }

  /** Takes the offers. With a new book, whatever lay beside the old one is let go too. */
  async takeOffers(): Promise<void> {
    const offers = this.offers();
    const old = sheetOf(this.text("book"));
    const isNewDeal = offers.book && sheetOf(offers.book) !== old;
    for (const name of [...RANGE_FIELDS, ...LABELS]) {
      const isBeside = isNewDeal && name !== "market" && sheetOf(this.cellsOf(name) ?? this.text(name)) === old;
      if (offers[name] || isBeside) this.set(name, "");
    }
    await this.look();
    await this.save();
  }

  /** Adds its sheet to each typed range that has none. Once a result is written, another sheet will be active. */
  async addSheetNames(): Promise<void> {
    for (const name of RANGE_FIELDS) {
      const text = this.state.typed[name]?.trim().replace(/^=\s*/, "");
      if (!text || splitReference(text).sheet !== undefined) continue;
      const range = await this.workbook.read(text).catch(() => undefined);
      if (range) this.set(name, `${quoteSheet(range.sheet)}!${text}`);
    }
  }

  /** Holds these fields to these cells until the user changes them. With `replace`, whatever they held before. */
  keep(used: readonly Used[], { replace = false } = {}): Promise<void> {
    return this.inTurn(async () => {
      for (const { name, reference, grows } of used) {
        const { typed, kept } = this.state;
        // The user may have changed the field while the run went on.
        const isChosen = kept[name] || (typed[name]?.trim() && this.text(name) !== reference);
        if ((isChosen && !replace) || !isAddress(reference) || sheetOf(reference) === undefined) continue;
        const held = await keep(this.workbook, name, reference, grows);
        if (this.state.typed[name] !== typed[name]) continue;
        this.change({
          typed: where(this.state.typed, (each) => each !== name),
          kept: { ...this.state.kept, [name]: held },
        });
        this.saved = undefined;
      }
    });
  }

  /** Looks at the active sheet, and then follows. What cannot be read now leaves the fields as they are. */
  look(): Promise<void> {
    return this.inTurn(async () => {
      await this.followRanges();
      const { typed, kept, found } = this.state;
      const [book, market] = ["book", "market"].map((name) => typed[name]?.trim() || kept[name]?.reference);
      const before = where(found, (name) => !kept[name]);
      this.change(await survey(this.workbook, before, { book, market }).catch(() => ({})));
      await this.readNumbers();
    });
  }

  /** Brings the kept ranges and the labelled cells up to date. */
  follow(): Promise<void> {
    return this.inTurn(() => this.followRanges().then(() => this.readNumbers()));
  }

  /** A workbook that is read-only keeps nothing, and the pane works all the same. */
  save(): Promise<void> {
    return this.inTurn(async () => {
      const { typed, kept, found } = this.state;
      const essence = essenceOf(this.state);
      if (essence === this.saved) return;
      await saveSetting(this.workbook, PANE_SETTING, { typed, kept, found });
      this.saved = essence;
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.turn = this.turn.then(work).catch(() => undefined));
  }

  private async load(): Promise<void> {
    let stored = await loadSetting(this.workbook, PANE_SETTING);
    const old = stored ? undefined : await loadSetting(this.workbook, PANE_SETTING_1);
    if (old) stored = await migrate(this.workbook, old);
    if (!stored) return;
    const { typed } = this.state;
    const kept = where(stored.kept, (name) => !typed[name]);
    this.change({ typed: { ...stored.typed, ...typed }, kept, found: stored.found });
    if (old) void this.save();
    else this.saved = essenceOf(stored);
  }

  private async followRanges(): Promise<void> {
    for (const [name, held] of Object.entries(this.state.kept)) {
      const reference = await whereIs(this.workbook, name, held).catch(() => null);
      if (reference === null || this.state.kept[name] !== held) continue;
      const kept: Record<string, Kept> = {
        ...this.state.kept,
        [name]: { ...held, reference: reference ?? held.reference },
      };
      const lost = Object.keys(kept).filter((each) => (each === name ? !reference : this.state.lost.includes(each)));
      this.changeIfNew({ kept, lost });
    }
  }

  private async readNumbers(): Promise<void> {
    const numbers: Record<string, string> = {};
    for (const name of LABELS) {
      const cell = this.state.kept[name]?.reference ?? this.state.found[name];
      if (this.state.lost.includes(name)) numbers[name] = "#REF!";
      else if (cell) numbers[name] = await textOfCell(this.workbook, cell).catch(() => this.state.numbers[name] ?? "");
    }
    this.changeIfNew({ numbers });
  }

  private changeIfNew(changes: Partial<Fields>): void {
    if (JSON.stringify({ ...this.state, ...changes }) !== JSON.stringify(this.state)) this.change(changes);
  }

  private change(changes: Partial<Fields>): void {
    this.state = { ...this.state, ...changes };
    this.listeners.forEach((listener) => listener());
  }
}
