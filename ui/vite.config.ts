import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [svelte()],
  // The content security policy takes fonts from files only.
  build: { assetsInlineLimit: 0, reportCompressedSize: false },
});
