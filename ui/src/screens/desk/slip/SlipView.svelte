<!-- @component The slip on screen, and its page on paper: for the desk, a camera or an envelope. -->
<script lang="ts">
  import Printout from '../../../design/Printout.svelte';
  import type { Slip } from '../../../shell/types';
  import { server } from '../../../state/server.svelte';
  import SlipBody from './SlipBody.svelte';
  import { slipTexts } from './texts';

  const { slip }: { slip: Slip } = $props();
</script>

<div class="preview"><SlipBody {slip} /></div>

<Printout>
  <div class="sheet {slip.layout}">
    {#if slip.layout === 'letter'}
      <div class="envelope">
        <p class="sender">
          {#if server.site?.logo}<img src={server.site.logo} alt="" />{/if}
          {server.site?.name}
        </p>
        <address class="written">{slip.recipient.join('\n')}</address>
      </div>
      <div class="opening">
        {#each Object.entries(slipTexts) as [lang, words] (lang)}
          <p {lang}>{words.letterOpening}</p>
        {/each}
      </div>
    {/if}
    <SlipBody {slip} />
  </div>
</Printout>

<style>
  .preview {
    padding: var(--space-4) var(--space-5);
    border: var(--border);
    border-radius: var(--radius-l);
    background: var(--paper);
    font-size: var(--text-s);
  }

  .sheet {
    color: var(--ink);
  }

  /* It narrows to fit a receipt printer's roll. */
  .desk {
    max-width: 160mm;
    padding: min(12mm, 5vw);
    font-size: min(11pt, 3vw);
  }

  /* Large print, to be read through a web camera. */
  .video {
    --code-size: 3.25em;
    padding: 14mm 10mm;
    font-size: 15.5pt;
  }

  .letter {
    padding: 0 15mm;
    font-size: 10.5pt;
  }

  /* The code lies in the lower half, out of the window whether the page is folded once or twice. */
  .envelope {
    position: relative;
    height: 128mm;
  }

  .sender {
    position: absolute;
    top: 12mm;
    display: flex;
    align-items: center;
    gap: 4mm;
    font-size: 14pt;
    font-weight: 600;
  }

  img {
    height: 12mm;
  }

  address {
    position: absolute;
    top: 40mm;
    width: 80mm;
    font-size: 11pt;
    font-style: normal;
  }

  .opening {
    margin-bottom: 6mm;
  }
</style>
