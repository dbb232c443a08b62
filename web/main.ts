import { config } from "zod";

// Unless told before the first schema is made, zod tries `new Function`, which the page's policy forbids.
config({ jitless: true });

try {
  const { start } = await import("./app/start.js");
  await start();
} catch (error) {
  const splash = document.querySelector(".splash");
  splash?.setAttribute("role", "alert");
  splash?.replaceChildren(`XNHNS could not start.\n${(error as Error).message}`);
}
