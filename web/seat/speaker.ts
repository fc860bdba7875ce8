// Plays the stream's tones with plain audio nodes, which need no secure context.
import { FromServer } from "../stream/messages";
import { stored } from "../ui/storage";
import { Topic, whenAborted } from "../ui/topic";
import type { Seat } from "./seat";

/** `waiting`: browsers allow no sound before the first key or click. */
export type SpeakerState = "on" | "off" | "waiting";

const TONE_SIZE = 9;
const LOUDNESS = 0.12;
/** Tones are played this late, so that the network's jitter does not change their lengths. */
const LEAD_SECONDS = 0.08;
const MAX_LEAD_SECONDS = 0.4;
const wanted = stored("sound", true);

interface Voice {
  context: AudioContext;
  frequency: AudioParam;
  volume: AudioParam;
  cone: AudioParam;
}

function createVoice(): Voice {
  const context = new AudioContext();
  const wave = new OscillatorNode(context, { type: "square" });
  const gain = new GainNode(context, { gain: 0 });
  const cone = new ConstantSourceNode(context, { offset: 0 });
  // A cone that stays pushed out makes no sound.
  const coupling = new BiquadFilterNode(context, { type: "highpass", frequency: 30 });
  wave.connect(gain).connect(coupling).connect(context.destination);
  cone.connect(coupling);
  wave.start();
  cone.start();
  return { context, frequency: wave.frequency, volume: gain.gain, cone: cone.offset };
}

export class Speaker {
  readonly changed = new Topic();
  private voice?: Voice;
  private unlocked = navigator.userActivation?.hasBeenActive ?? false;
  /** The last tone, in the machine's time and in the audio clock's. */
  private last = { microseconds: 0, seconds: -Infinity };

  constructor(seat: Seat) {
    const { signal, stream } = seat;
    // Pressing the sound button must still find it waiting, so buttons count only after their click.
    addEventListener("click", () => this.unlock(), { signal });
    addEventListener("keydown", (event) => event.target instanceof HTMLButtonElement || this.unlock(), {
      signal,
      capture: true,
    });
    document.addEventListener("visibilitychange", () => this.silence(), { signal });
    stream.onlineChanged.listen(() => this.silence());
    stream.onBinary(FromServer.Tones, (_, tones) => this.play(tones));
    whenAborted(signal, () => void this.voice?.context.close());
  }

  get state(): SpeakerState {
    return !wanted.get() ? "off" : this.unlocked ? "on" : "waiting";
  }

  toggle(): void {
    wanted.set(this.state !== "on");
    this.silence();
    this.changed.emit();
  }

  private unlock(): void {
    if (wanted.get()) void (this.voice ??= createVoice()).context.resume();
    if (this.unlocked) return;
    this.unlocked = true;
    this.changed.emit();
  }

  private silence(from = 0): void {
    this.last.seconds = -Infinity;
    if (!this.voice) return;
    this.voice.frequency.cancelScheduledValues(from);
    for (const level of [this.voice.volume, this.voice.cone])
      level.cancelScheduledValues(from).setValueAtTime(0, from);
  }

  /** Tones that cannot be heard now are dropped, never kept for later. */
  private play(tones: DataView): void {
    if (this.state !== "on" || document.hidden) return;
    const { context, frequency, volume, cone } = (this.voice ??= createVoice());
    const now = context.currentTime;
    for (let offset = 0; offset + TONE_SIZE <= tones.byteLength; offset += TONE_SIZE) {
      const microseconds = tones.getUint32(offset, true);
      const hertz = tones.getUint32(offset + 4, true) / 1000;
      const level = (tones.getUint8(offset + 8) / 255) * LOUDNESS;
      let seconds = this.last.seconds + ((microseconds - this.last.microseconds) >>> 0) / 1e6;
      if (seconds < now || seconds > now + MAX_LEAD_SECONDS) {
        seconds = now + LEAD_SECONDS;
        this.silence(seconds);
      }
      const audible = hertz > 0 && hertz < context.sampleRate / 2;
      if (audible) frequency.setValueAtTime(hertz, seconds);
      volume.setValueAtTime(audible ? level : 0, seconds);
      cone.setValueAtTime(hertz === 0 ? level : 0, seconds);
      this.last = { microseconds, seconds };
    }
  }
}
