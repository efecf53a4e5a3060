// Serves build/studio/ on loopback. The one argument is the port.
import { context } from "esbuild";

const port = Number(process.argv[2] ?? 8080);
const server = await context({});
try {
  const served = await server.serve({ host: "127.0.0.1", port, servedir: "../build/studio" });
  console.log(`The studio is at http://127.0.0.1:${served.port}/ until you press Ctrl+C.`);
} catch (error) {
  console.error(`Cannot serve the studio: ${error.message}\nTo choose another port: ./dev studio --port NUMBER`);
  await server.dispose();
  process.exitCode = 1;
}
