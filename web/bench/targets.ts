// What the server says about programming a machine (docs/lab-bench.md).
import { Api, route } from "../api/request";
import type { Answer } from "../api/types";
import type { Seat } from "../seat/seat";
import { language as pageLanguage } from "../ui/language";

type Bench = Answer<"GET machines/{machine}/bench">;
export type Language = Target["language"] | "text";
export type Target = Bench["targets"][number];
export type SystemCall = NonNullable<Target["calls"]>[number];
export type Example = Bench["examples"][number];

export function languageOf(fileName: string): Language {
  return /\.bas$/i.test(fileName) ? "basic" : /\.(asm|z80|mac|s)$/i.test(fileName) ? "assembler" : "text";
}

export function baseNameOf(fileName: string): string {
  return fileName.replace(/\.[^.]*$/, "");
}

/** The screen as a target's patterns expect it: without blanks at the ends of its lines, or empty lines below. */
export async function screenText(seat: Seat): Promise<string> {
  const screen = await (await seat.api.blob("screen.txt")).text();
  return screen.replace(/[ \r]+$/gm, "").trimEnd();
}

/** The targets and examples that suit the seat's present settings. */
export class Catalogue {
  static async load(seat: Seat): Promise<Catalogue> {
    return new Catalogue(seat, await new Api(seat.api.key).get(route`machines/${seat.machine.name}/bench`));
  }

  private constructor(
    private readonly seat: Seat,
    private readonly all: Bench,
  ) {}

  callsOf({ calls, calls_of }: Partial<Target> = {}): SystemCall[] {
    return calls ?? this.all.targets.find(({ name }) => name === calls_of)?.calls ?? [];
  }

  get targets(): Target[] {
    const { settings } = this.seat.description;
    return this.all.targets.filter(({ unless = {} }) =>
      Object.entries(unless).every(([setting, choices]) => !choices.includes(settings[setting] ?? "")),
    );
  }

  get examples(): Example[] {
    return this.all.examples
      .filter(({ name, target }) => this.targetsFor(name).some((each) => !target || each.name === target))
      .map((example) => (pageLanguage === "de" ? { ...example, text: example.german_text } : example));
  }

  /** In either language, since another device may have opened it. */
  isExample(content: string): boolean {
    return this.all.examples.some(({ text, german_text }) => content === text || content === german_text);
  }

  targetsFor(fileName: string): Target[] {
    return this.targets.filter(({ language }) => language === languageOf(fileName));
  }

  /** The one that the file was last run on, or else the first for its language. */
  targetOf(file: { name: string; target?: string }): Target | undefined {
    const targets = this.targetsFor(file.name);
    return targets.find(({ name }) => name === file.target) ?? targets[0];
  }
}
