<!-- @component Whether the log's hash chain is whole, and how far it is signed and checked. -->
<script lang="ts">
  import Facts from '../design/Facts.svelte';
  import Notice from '../design/Notice.svelte';
  import type { ChainMark, ChainState } from '../shell/types';
  import { dateAndTime } from '../text/format';
  import { formatNumber } from './format';
  import { breakCauses, t } from './texts';

  const { chain }: { chain: ChainState } = $props();

  function mark(place: ChainMark | null): string {
    return place ? `${formatNumber(place.seq)} · ${dateAndTime(place.at)}` : '–';
  }
</script>

{#if chain.broken}
  <Notice tone="bad">
    <p>
      <strong>{t.brokenAt(formatNumber(chain.broken.seq))}</strong>
      {breakCauses[chain.broken.cause]}
    </p>
    <p>{t.brokenAdvice}</p>
  </Notice>
{:else if chain.verifying !== null}
  <Notice tone="accent">
    {t.chainChecking(Math.floor((100 * chain.verifying) / chain.events))}
  </Notice>
{:else}
  <Notice tone={chain.verified ? 'good' : 'warning'}>
    {chain.verified ? t.chainWhole : t.chainUnchecked}
  </Notice>
{/if}
<Facts
  facts={[
    [t.events, formatNumber(chain.events)],
    [t.signedThrough, mark(chain.signed)],
    [t.checkedThrough, mark(chain.verified)],
    [t.fingerprint, chain.key_fingerprint.replace(/.{8}(?!$)/g, '$& ')],
  ]}
/>
