// A teacher writes an assignment, a student solves it, and a tutor marks it.
import assert from "node:assert/strict";
import { program } from "../support/assignments.js";
import {
  browserSuite,
  downloaded,
  eventually,
  notice,
  online,
  press,
  sees,
  upload,
} from "../support/browser.js";
import { createRoom } from "../support/rooms.js";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" onload="top.ran=1"/>';
const TEXT = `Print **HELLO**. <img src=x onerror="window.ran=1"> [Run](javascript:window.ran=1)

![Far away](http://pictures.test/far.png)`;
const MARKUP = "<b>HALLO</b>";

browserSuite("an assignment", async (lab, step) => {
  const room = await createRoom(lab.server);
  const teacher = await lab.open(room);
  const seat = await room.join("Ada");
  const student = await lab.open(seat, { viewport: { width: 1400, height: 800 } });
  const requested = [];
  student.on("request", (request) => requested.push(request.url()));
  const writeFile = async (part, content) => {
    await teacher.getByRole("region", { name: part }).getByRole("button", { name: "Write a file" }).click();
    await teacher.getByLabel("File name").fill("hi.asm");
    await teacher.locator("dialog textarea").fill(content);
    await press(teacher, "Save");
    await teacher.locator("dialog").waitFor({ state: "detached" });
  };

  await step("the teacher writes it, loses nothing by a reload, and tries the model solution", async () => {
    await press(teacher, "Assignments");
    await press(teacher, "New assignment");
    await teacher.getByLabel("Title").fill("Greeting");
    await press(teacher, "Create");
    await teacher.getByLabel("Text, in Markdown").fill(TEXT);
    await upload(teacher, () => teacher.locator("[name=add-attachments]").click(), "Bild (1).svg", SVG);
    await teacher.locator(".markdown img[src^=data]").waitFor();
    await writeFile("Starter files", program(MARKUP));
    await writeFile("Model solution", program("HELLO"));
    await teacher.locator("[name=write-solution]").click();
    await teacher.getByLabel("File name").fill("HI.ASM");
    await teacher.locator("dialog").getByRole("button", { name: "Save" }).click();
    await sees(teacher, "There is a file HI.ASM already");
    await teacher.keyboard.press("Escape");
    await press(teacher, "Add a check");
    await teacher.getByLabel("Name", { exact: true }).fill("Greets");
    await teacher.getByLabel("Expected").fill("HELLO");
    await teacher.getByLabel("Keys;").fill("50\n5");
    await sees(teacher, "No Enter follows");
    await teacher.getByLabel("Keys;").fill("50\n5\n");
    await teacher.getByText("No Enter follows").waitFor({ state: "hidden" });
    await teacher.getByLabel("Keys;").fill("");
    await press(teacher, "Duplicate the check");
    await teacher.getByLabel("Name", { exact: true }).last().fill("Secret");
    await teacher.getByLabel("Hidden from students").last().check();
    await teacher.reload();
    await press(teacher, "Try the model solution");
    await sees(teacher, "2 of 2 checks passed: 2 points.");
    assert.equal(await student.getByRole("button", { name: "Task" }).count(), 0);
    await press(teacher, "Give it to the class");
    await notice(teacher, "Saved.");
  });

  await step("the student reads it as text, and a failed check leads into the debugger", async () => {
    await press(student, "Task");
    await notice(student, "starter files now: B:HI.ASM");
    await sees(student, "<img src=x");
    await eventually(async () =>
      assert.equal(await student.locator(".markdown img").evaluate((image) => image.naturalWidth), 40),
    );
    assert.equal(await student.locator(".markdown a[href^=javascript]").count(), 0);
    await press(student, "Check");
    await student.locator(".finding pre", { hasText: MARKUP }).waitFor();
    assert.equal(await student.getByText("Secret").count(), 0);
    await press(student, "Open in the debugger");
    await notice(student, "Continue (F8)");
    await student.locator(".cm-content .at-counter", { hasText: "ld de,words" }).waitFor();
    assert.equal(await student.locator(".tab.news", { hasText: "Printer" }).count(), 0);
    assert.equal(await student.evaluate(() => window.ran), undefined);
    assert.deepEqual(
      requested.filter((url) => url.includes("pictures.test")),
      [],
    );
  });

  await step("what was just typed in the editor is handed in, and the wall shows it", async () => {
    await student.locator(".cm-content").fill(program("HELLO"));
    await press(student, "Hand in");
    await student.locator(".instrument").getByText("1 of 1 passed").waitFor();
    await teacher.goto(`${lab.server.url}#/rooms/${room.id}`);
    const tile = teacher.locator(".tile", { hasText: "Ada" });
    await tile.getByLabel("1 of 1 checks passed").waitFor();
    await tile.getByLabel("Handed in").waitFor();
  });

  await step("a tutor comments on a line beside the running copy, and sets the mark", async () => {
    await press(teacher, "Room");
    await press(teacher, "Add a person");
    await teacher.getByLabel("Name", { exact: true }).fill("Tim");
    await press(teacher, "Make the link");
    const tutor = await lab.page({ locale: "de-DE" });
    await tutor.goto(await teacher.locator(".copyable code").textContent());
    await online(tutor);
    assert.deepEqual(await tutor.locator(".tool-strip button").allTextContents(), ["Einsammeln", "Aufgaben"]);
    await press(tutor, "Aufgaben");
    await tutor.getByRole("link", { name: "2", exact: true }).click();
    await tutor.locator(".running-copy canvas").waitFor();
    await tutor.locator(".listing", { hasText: "HELLO" }).waitFor();
    await press(tutor, "Zeile 4 kommentieren");
    await tutor.locator(".listing textarea").fill("<i>Neat</i>");
    await press(tutor, "Kommentar speichern");
    await tutor.locator(".listing textarea").waitFor({ state: "detached" });
    await press(tutor, "Zeile 4 kommentieren");
    await tutor.locator(".listing textarea").fill("Withdrawn");
    await press(tutor, "Abbrechen");
    await tutor.locator(".listing textarea").waitFor({ state: "detached" });
    await tutor.getByLabel("Punkte, von 2").fill("1.5");
    await press(tutor, "Zeile 2 kommentieren");
    await tutor.locator(".listing textarea").fill("Left open");
    await tutor.getByRole("link", { name: "Aufgaben" }).click();
    await tutor.getByRole("link", { name: "1,5" }).waitFor();
    const { content } = await downloaded(tutor, () => press(tutor, "Als CSV speichern"));
    assert.match(String(content), /;Ada;"?1,5"?;/);
  });

  await step("the student sees mark and comment once they are released", async () => {
    assert.equal(await student.getByText("Your mark").count(), 0);
    await teacher.goto(`${lab.server.url}#/rooms/${room.id}/assignments`);
    await press(teacher, "Release the marks");
    await student.locator(".instrument").getByText("Your mark: 1.5 of 2").waitFor();
    await press(student, "What you handed in");
    await sees(student, "<i>Neat</i>");
    await sees(student, "Left open");
    await student.keyboard.press("Escape");
  });

  await step("a starter file that the teacher adds later arrives too, and the work stays", async () => {
    const [{ id }] = await room.call("GET", "assignments");
    await room.call("PUT", `assignments/${id}/files/starter/MORE.TXT`, "more");
    await notice(student, "B:MORE.TXT");
    await student.locator(".cm-content", { hasText: "HELLO" }).waitFor();
  });

  await step("results of checks that the teacher has changed are taken away", async () => {
    const [{ id, checks }] = await room.call("GET", "assignments");
    await student.locator(".instrument .check-result").waitFor();
    await room.call("PATCH", `assignments/${id}`, { checks: [{ ...checks[0], name: "Other" }, ...checks] });
    await student.locator(".instrument .check-result").waitFor({ state: "detached" });
  });

  await step("an output that differs only in blanks says so, and shows them", async () => {
    const [{ id, checks }] = await room.call("GET", "assignments");
    await room.call("PATCH", `assignments/${id}`, {
      checks: [{ ...checks[0], output: " HEL LO" }, ...checks],
    });
    // The page drops a result that arrives before it has heard of the change.
    await eventually(async () => {
      await press(student, "Check");
      assert.deepEqual(await student.locator(".instrument .finding.failed :is(pre, p)").allTextContents(), [
        "·HEL·LO",
        "HELLO",
        "Only blanks or line ends differ. Each blank is shown as a dot.",
      ]);
    });
    await room.call("PATCH", `assignments/${id}`, { checks });
  });

  await step("a marked assignment becomes a draft only after a question, and keeps its marks", async () => {
    const [{ id }] = await room.call("GET", "assignments");
    const total = async () => (await room.call("GET", "marks")).students[0].total;
    await teacher.goto(`${lab.server.url}#/rooms/${room.id}/assignments/${id}`);
    await press(teacher, "Make it a draft again");
    await sees(teacher, "leave the table, the totals");
    assert.equal(await total(), 1.5);
    await press(teacher, "Make it a draft again");
    await press(teacher, "Give it to the class");
    await teacher.getByRole("button", { name: "Make it a draft again" }).waitFor();
    assert.equal(await total(), 1.5);
  });
});
