// The German for settings' values. In English a value stands as it is typed in a configuration or a command.
import { strings } from "../ui/language";

const words = strings<Record<string, string>>({
  en: {},
  de: {
    auto: "automatisch",
    basic: "BASIC",
    british: "britisch",
    bus: "Bus",
    centronics: "Centronics",
    closed: "geschlossen",
    disk: "Diskette",
    driver: "mit Treiber",
    expanded: "voll ausgebaut",
    first: "erste",
    french: "französisch",
    german: "deutsch",
    italian: "italienisch",
    local: "lokal",
    mains: "Netzfrequenz",
    max: "so schnell wie möglich",
    model: "wie beim Modell",
    monitor: "Monitorprogramm",
    none: "ohne",
    ntsc: "NTSC",
    off: "aus",
    on: "ein",
    open: "offen",
    pal: "PAL",
    plain: "ohne Treiber",
    real: "wie das Original",
    screen: "Bildschirm",
    second: "zweite",
    spanish: "spanisch",
    usa: "USA",
    v24: "V.24",
  },
});

export function wordForChoice(choice: string): string {
  return words[choice] ?? choice;
}
