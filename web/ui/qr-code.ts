import "./qr-code.css";
import qrcode from "qrcode-generator";
import { svg } from "./dom";
import { strings } from "./language";

const text = strings({ en: { qr: "QR code" }, de: { qr: "QR-Code" } });
const QUIET_ZONE = 4;

export function qrCode(address: string): SVGElement {
  const symbol = qrcode(0, "M");
  symbol.addData(address);
  symbol.make();
  const count = symbol.getModuleCount();
  const size = count + 2 * QUIET_ZONE;
  let d = "";
  for (let y = 0; y < count; y++) {
    for (let x = 0; x < count; x++)
      d += symbol.isDark(y, x) ? `M${x + QUIET_ZONE} ${y + QUIET_ZONE}h1v1h-1z` : "";
  }
  return svg(
    "svg",
    { class: "qr", viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": text.qr },
    svg("path", { d }),
  );
}
