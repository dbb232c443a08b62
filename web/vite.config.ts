import { defineConfig } from "vite";

export default defineConfig({
  // Relative URLs, so that the site works from any path and from IPFS.
  base: "./",
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    // The page's policy allows no inline asset.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.txt" },
    chunkSizeWarningLimit: 1500,
  },
});
