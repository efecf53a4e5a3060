// Draws the duel. The picture depends on the view alone, so a rewind shows exactly what was seen then.
import type { Duel, View, Wizard } from "../core/view";

const width = 560;
const height = 240;
const ground = 206;
/** As in demo/engine/world.hpp, in microseconds. */
const flight = 800_000;
const cueLife = 700_000;
const fullHealth = 60;
const mostProjectiles = 50;

export const sides = [
  { name: "Blue", x: 110, facing: 1, robe: "#3f83f0", shade: "#2a5cb8" },
  { name: "Red", x: width - 110, facing: -1, robe: "#ec5555", shade: "#b03535" },
];

const looks: Record<string, { colours: string[]; rise: number; spread: number }> = {
  sparkles: { colours: ["#ffe27a", "#ffffff", "#8cf5b0"], rise: 50, spread: 46 },
  flames: { colours: ["#ff7b2e", "#ffc53d", "#f03e2e"], rise: 60, spread: 52 },
  bubbles: { colours: ["#5fdc72", "#b0f5a0"], rise: 75, spread: 30 },
  lightning: { colours: ["#fff7a8", "#a5d2ff"], rise: 0, spread: 62 },
  wind: { colours: ["#c8f4ff", "#ffffff"], rise: 0, spread: 80 },
  shards: { colours: ["#c99bff", "#efe0ff"], rise: -40, spread: 64 },
};

const palettes = {
  dark: {
    sky: ["#131735", "#47356e"],
    hills: ["#2c2754", "#201e42"],
    ground: "#16172f",
    orb: "#f3edd2",
    ink: "#f2f3ff",
  },
  light: {
    sky: ["#8fc3f0", "#f7e3cf"],
    hills: ["#a3b4d8", "#7f9cbd"],
    ground: "#5f8a72",
    orb: "#fff8de",
    ink: "#16203a",
  },
};
type Palette = typeof palettes.dark;
type Pen = CanvasRenderingContext2D;

/** A number in [0, 1) that looks random, and is the same for the same seed. */
const scatter = (seed: number) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

function disc(pen: Pen, colour: string, x: number, y: number, radius: number): void {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

function shape(pen: Pen, colour: string, path: string): void {
  pen.fillStyle = colour;
  pen.fill(new Path2D(path));
}

function label(
  pen: Pen,
  colour: string,
  font: string,
  align: CanvasTextAlign,
  text: string,
  x: number,
  y: number,
): void {
  Object.assign(pen, { fillStyle: colour, font: `${font} system-ui, sans-serif`, textAlign: align });
  pen.fillText(text, x, y);
}

/** It reaches beyond the stage, since the canvas may have any proportions. */
function drawLandscape(pen: Pen, palette: Palette): void {
  const sky = pen.createLinearGradient(0, 0, 0, ground);
  palette.sky.forEach((colour, index) => sky.addColorStop(index, colour));
  pen.fillStyle = sky;
  pen.fillRect(-2000, -2000, 5000, 5000);
  for (let star = 0; palette === palettes.dark && star < 90; star++)
    disc(pen, "#ffffff99", scatter(star) * 1000 - 220, scatter(star + 0.5) * 230 - 90, 0.4 + scatter(star + 0.2) * 0.7);
  disc(pen, palette.orb, width / 2 + 40, 88, 18);
  shape(
    pen,
    palette.hills[0],
    "M-2000 170H-120L-20 128 70 168 190 118 290 172 400 130 500 166 600 122 720 170H3000V300H-2000z",
  );
  shape(pen, palette.hills[1], "M-2000 185H-100Q60 150 220 186T560 176 900 185H3000V300H-2000z");
  shape(pen, palette.ground, `M-2000 ${ground - 6}H3000V3000H-2000z`);
}

function drawWizard(pen: Pen, side: (typeof sides)[number], { health }: Wizard): void {
  pen.save();
  pen.translate(side.x, ground + 6);
  pen.scale(side.facing, 1);
  shape(pen, "#00000038", "M-34 0a34 6 0 1 0 68 0a34 6 0 1 0-68 0");
  if (health <= 0) pen.transform(0, -1, 1, 0, 40, -14);
  shape(pen, "#8a5a33", "M33 0h4V-84h-4z");
  disc(pen, "#ffe9a055", 35, -89, 12);
  disc(pen, "#ffe9a0", 35, -89, 6);
  shape(pen, side.robe, "M-26 0Q-18-44-11-64H11Q18-44 24 0z");
  shape(pen, side.shade, "M-26 0Q-18-44-11-64H-4Q-11-34-12 0zM4-60 33-54 31-42 4-44z");
  disc(pen, "#f5cfa8", 35, -50, 5);
  disc(pen, "#f5cfa8", 1, -72, 12);
  shape(pen, "#f4f4f8", "M-9-68Q3-62 13-69 12-50 4-40-7-52-9-68z");
  disc(pen, "#20243a", 7, -74, 1.5);
  shape(pen, side.robe, "M-13-81Q-8-104-16-120 6-110 14-81z");
  shape(pen, side.shade, "M-23-80a23 4.5 0 1 0 47 0a23 4.5 0 1 0-47 0");
  pen.restore();
}

function drawStats(pen: Pen, palette: Palette, side: (typeof sides)[number], wizard: Wizard): void {
  const barWidth = 180;
  const left = side.x - barWidth / 2;
  label(pen, palette.ink, "600 15px", "left", side.name, left, 24);
  label(pen, palette.ink, "700 17px", "right", String(wizard.health), left + barWidth, 24);
  const share = Math.max(0, Math.min(1, wizard.health / fullHealth));
  for (const [colour, length] of [
    ["#7f86a455", barWidth],
    [side.robe, share * barWidth],
  ] as const) {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.roundRect(left, 31, length, 10, 5);
    pen.fill();
  }
  label(pen, palette.ink, "13px", "left", `wisdom ${wizard.wisdom}`, left, 58);
  label(pen, palette.ink, "13px", "right", `agility ${wizard.agility}`, left + barWidth, 58);
}

function drawBurst(pen: Pen, { look, wizard, began }: Duel["bursts"][number], time: number): void {
  const { colours, rise, spread } = looks[look];
  const age = (time - began) / cueLife;
  const { x } = sides[wizard];
  pen.globalAlpha = Math.max(0, 1 - age * age);
  if (look === "lightning" && age < 0.5) shape(pen, colours[0], `M${x + 6} 60l-22 52h14l-12 56 36-72h-15l16-36z`);
  for (let index = 0; index < 36; index++) {
    const seed = index + (began % 997);
    const angle = scatter(seed) * 2 * Math.PI;
    const reach = spread * (0.3 + 0.7 * scatter(seed + 0.3)) * (0.3 + Math.sqrt(age));
    const y = ground - 48 + Math.sin(angle) * reach * (look === "wind" ? 0.4 : 1) - rise * age;
    disc(pen, colours[index % colours.length], x + Math.cos(angle) * reach, y, 1.5 + 3 * scatter(seed + 0.7));
  }
  pen.globalAlpha = 1;
}

function drawProjectile(pen: Pen, { target, look, thrown }: Duel["projectiles"][number], time: number): void {
  const { colours } = looks[look];
  const from = sides[1 - target].x + 35 * sides[1 - target].facing;
  for (let tail = 12; tail >= 0; tail--) {
    const way = Math.max(0, Math.min(1, (time - thrown) / flight - tail * 0.014));
    const y = ground - 83 + 35 * way - 36 * Math.sin(way * Math.PI);
    pen.globalAlpha = 1 - tail / 13;
    disc(pen, colours[tail % colours.length], from + (sides[target].x - from) * way, y, 10 - tail * 0.6);
  }
  pen.globalAlpha = 1;
}

export function drawScene(canvas: HTMLCanvasElement, { duel, time }: View, isDark: boolean): void {
  const size = {
    width: Math.round(canvas.clientWidth * devicePixelRatio),
    height: Math.round(canvas.clientHeight * devicePixelRatio),
  };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const pen = canvas.getContext("2d")!;
  const scale = Math.min(canvas.width / width, canvas.height / height);
  pen.setTransform(scale, 0, 0, scale, (canvas.width - width * scale) / 2, (canvas.height - height * scale) / 2);

  const palette = isDark ? palettes.dark : palettes.light;
  drawLandscape(pen, palette);
  duel.wizards.forEach((wizard, index) => drawWizard(pen, sides[index], wizard));
  for (const burst of duel.bursts) drawBurst(pen, burst, time);
  for (const projectile of duel.projectiles.slice(0, mostProjectiles)) drawProjectile(pen, projectile, time);
  duel.wizards.forEach((wizard, index) => drawStats(pen, palette, sides[index], wizard));
  const noise = duel.noises.at(-1);
  if (noise) label(pen, "#ffffff", "italic 600 16px", "center", `♪ ${noise.sound}`, width / 2, ground + 20);
  canvas.ariaLabel = duel.wizards.map((wizard, index) => `${sides[index].name} has ${wizard.health} health.`).join(" ");
}
