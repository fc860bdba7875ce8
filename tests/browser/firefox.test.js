// The main browser tests again, in Firefox. Long ones end early to save time; LAB80_BROWSER=firefox runs a whole file.
import { suitesInFirefox } from "../support/browser.js";

suitesInFirefox([
  ["picture.test.js"],
  ["typing.test.js"],
  ["paste.test.js"],
  ["drives.test.js", /^replacing and deleting/],
  ["serial.test.js", /^XMODEM/],
  ["classroom.test.js", /^the teacher takes a keyboard/],
  ["bench.test.js", /^run, stop at the breakpoint/],
]);
