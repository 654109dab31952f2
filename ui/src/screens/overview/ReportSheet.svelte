<!-- @component The report as it looks on paper, whatever the theme. -->
<script lang="ts">
  import type { PeriodReport } from '../../shell/types';
  import { server } from '../../state/server.svelte';
  import ChainFacts from '../../supervision/ChainFacts.svelte';
  import Flags from '../../supervision/Flags.svelte';
  import { headline } from '../../supervision/headline';
  import { t as shared } from '../../supervision/texts';
  import { dateAndTime } from '../../text/format';
  import Charts from './Charts.svelte';
  import { t } from './texts';

  const { report }: { report: PeriodReport } = $props();
  const { overview, reviews } = $derived(report);
</script>

<article class="stack" data-paper>
  <header>
    <p class="muted">{server.site?.name}</p>
    <h2 class="title">{t.reportTitle}, {overview.from} – {overview.to}</h2>
    <p class="small muted">
      {t.madeBy(dateAndTime(report.made_at), server.session?.name ?? '')}
      {t.covers}
    </p>
  </header>
  <Charts {overview} onPaper />

  <h2 class="part">{t.flagged}</h2>
  <ol>
    {#each reviews as item (item.event.seq)}
      {@const { title, place } = headline(item)}
      <li class="small">
        <p><strong>{title}</strong> <span class="muted">· {place}</span></p>
        <Flags {item} />
        {#if !item.decision}<p><em>{t.notReviewed}</em></p>{/if}
      </li>
    {:else}
      <li class="muted">{t.noFlags}</li>
    {/each}
  </ol>
  {#if report.has_more_reviews}<p>{t.moreFlags}</p>{/if}

  <section class="stack">
    <h2 class="part">{shared.chainTitle}</h2>
    <ChainFacts chain={report.chain} />
  </section>
</article>

<style>
  article {
    background: var(--paper);
    color: var(--text);
    print-color-adjust: exact;
  }

  .title {
    font-size: var(--text-xl);
  }

  .part {
    margin-top: var(--space-3);
    font-size: var(--text-l);
    break-after: avoid;
  }

  li {
    padding-block: var(--space-2);
    border-top: var(--border);
  }

  li > :global(* + *) {
    margin-top: var(--space-1);
  }

  li,
  section {
    break-inside: avoid;
  }

  @media screen {
    article {
      width: min(100%, 210mm);
      margin-inline: auto;
      padding: 15mm;
      border: var(--border);
    }
  }

  /* Pages break cleanly between blocks, but not between flex items. */
  @media print {
    article {
      display: block;
    }

    article > :global(* + *) {
      margin-top: var(--space-3);
    }
  }
</style>
