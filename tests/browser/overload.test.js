// What the page says when the server cannot keep its machines at their pace.
import { setTimeout as sleep } from "node:timers/promises";
import { seatWithGuest } from "../e2e/guests.js";
import { browserSuite } from "../support/browser.js";
import { until } from "../support/server.js";

browserSuite("overload", async (lab, step) => {
  const page = await lab.open(await seatWithGuest(lab.server, "ticker", { speed: "real" }));
  const warning = page.getByRole("alert").filter({ hasText: "The server is overloaded" });

  await step("a warning comes while the host starves the server, and goes again", async () => {
    await until(async () => {
      lab.server.child.kill("SIGSTOP");
      await sleep(500);
      lab.server.child.kill("SIGCONT");
      return warning.isVisible();
    });
    await warning.waitFor({ state: "hidden" });
  });
});
