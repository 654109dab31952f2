<script lang="ts">
  import Facts from '../design/Facts.svelte';
  import Notice from '../design/Notice.svelte';
  import type { ChainMark, ChainState } from '../shell/types';
  import { dateAndTime } from '../text/format';
  import { figure } from './figures';
  import { breakCauses, t } from './texts';

  const { chain }: { chain: ChainState } = $props();

  function mark(place: ChainMark | null): string {
    return place ? `${figure(place.seq)} · ${dateAndTime(place.at)}` : '–';
  }
</script>

{#if chain.broken}
  <Notice tone="bad">
    <p><strong>{t.brokenAt(figure(chain.broken.seq))}</strong> {breakCauses[chain.broken.cause]}</p>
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
    [t.events, figure(chain.events)],
    [t.signedThrough, mark(chain.signed)],
    [t.checkedThrough, mark(chain.verified)],
    [t.fingerprint, chain.key_fingerprint.replace(/.{8}(?!$)/g, '$& ')],
  ]}
/>
