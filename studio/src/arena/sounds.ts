// The engine's sounds, made from a tone or from noise, so that the site needs no recordings.

const voices: Record<string, { wave: OscillatorType | "noise"; from: number; to: number; seconds: number }> = {
  chime: { wave: "sine", from: 1046, to: 1568, seconds: 0.5 },
  clang: { wave: "square", from: 420, to: 380, seconds: 0.3 },
  bang: { wave: "noise", from: 900, to: 80, seconds: 0.4 },
  thunder: { wave: "noise", from: 400, to: 50, seconds: 0.7 },
  hiss: { wave: "noise", from: 7000, to: 5000, seconds: 0.5 },
  whoosh: { wave: "noise", from: 300, to: 2500, seconds: 0.45 },
};

let audio: AudioContext | undefined;

function noiseFrom(context: AudioContext): AudioBufferSourceNode {
  const buffer = context.createBuffer(1, context.sampleRate, context.sampleRate);
  buffer.copyToChannel(
    Float32Array.from({ length: buffer.length }, () => Math.random() * 2 - 1),
    0,
  );
  return new AudioBufferSourceNode(context, { buffer });
}

export function playSound(name: string): void {
  // Before the first click, a browser would queue the sounds and then play them all at once.
  if (navigator.userActivation?.hasBeenActive === false) return;
  audio ??= new AudioContext();
  const { wave, from, to, seconds } = voices[name];
  const end = audio.currentTime + seconds;
  const source = wave === "noise" ? noiseFrom(audio) : new OscillatorNode(audio, { type: wave });
  const filter = new BiquadFilterNode(audio, { type: "lowpass", frequency: 3000 });
  const { frequency } = source instanceof OscillatorNode ? source : filter;
  frequency.setValueAtTime(from, audio.currentTime).exponentialRampToValueAtTime(to, end);
  const volume = new GainNode(audio);
  volume.gain.setValueAtTime(wave === "noise" ? 0.3 : 0.08, audio.currentTime).exponentialRampToValueAtTime(0.001, end);
  source.connect(filter).connect(volume).connect(audio.destination);
  source.start();
  source.stop(end);
}
