import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  plugins: [react()],
  build: {
    outDir: "../backend/mudline/web",
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    // Plotly and Swagger UI are each one large file, fetched only by the pages that need them.
    chunkSizeWarningLimit: 2000,
  },
  server: { proxy: { "^/(api|manual)": "http://127.0.0.1:8000" } },
});
