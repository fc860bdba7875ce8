import { button, form, submitButton } from "./controls";
import { type Child, h } from "./dom";
import { strings } from "./language";

const text = strings({
  en: { cancel: "Cancel", close: "Close" },
  de: { cancel: "Abbrechen", close: "Schließen" },
});

export interface DialogAction {
  label: string;
  danger?: boolean;
  /** If it throws, the dialog stays open with what the user has entered. */
  run?: () => unknown;
}

/** Shows a modal dialog. Resolves to true if its action was taken. */
export function dialog(title: string, content: Child, action?: DialogAction): Promise<boolean> {
  const accept = async (): Promise<void> => {
    await action?.run?.();
    element.close("accepted");
  };
  const element: HTMLDialogElement = h(
    "dialog",
    { "aria-label": title },
    form(
      accept,
      h("h2", {}, title),
      content,
      h(
        "div",
        { class: "row end" },
        button(action ? text.cancel : text.close, () => element.close()),
        action && submitButton(action.label, action.danger ? "danger" : "primary"),
      ),
    ),
  );
  document.body.append(element);
  element.showModal();
  return new Promise((resolve) =>
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue === "accepted");
    }),
  );
}

/** Asks before something is lost. */
export function confirmLoss(question: string, consequence: string, label: string): Promise<boolean> {
  return dialog(question, h("p", {}, consequence), { label, danger: true });
}
