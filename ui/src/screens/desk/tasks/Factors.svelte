<!-- @component With several factors, a box for each one's code (L7). -->
<script lang="ts">
  import Badge from '../../../design/Badge.svelte';
  import Card from '../../../design/Card.svelte';
  import CameraView from '../../../parts/CameraView.svelte';
  import type { Visit } from '../../../shell/types';
  import { factorKinds } from '../../../text/terms';
  import { desk } from '../../../visit/desk';
  import { t } from '../texts';

  const { visit }: { visit: Visit } = $props();

  const boxes = $derived(visit.al3?.factors ?? []);
  const filled = $derived(boxes.filter((box) => box.has_code).length);
  const typed = $state<Record<string, string>>({});

  function enter(event: SubmitEvent, factor_id: string) {
    event.preventDefault();
    desk.takeStep({ step: 'enter_code', code: typed[factor_id] ?? '', factor_id });
  }
</script>

{#if boxes.length > 0}
  <Card title={t.factors} current={visit.missing[0] === 'factor_codes'}>
    {#snippet aside()}
      <Badge tone={filled === boxes.length ? 'good' : 'neutral'}>
        {t.ofTotal(filled, boxes.length)}
      </Badge>
    {/snippet}
    {#if filled < boxes.length}<p class="small muted">{t.factorsText}</p>{/if}
    <ul>
      {#each boxes as { factor, has_code } (factor.id)}
        <li class={['row', { next: factor.id === desk.nextFactor }]}>
          <div class="grow">
            <strong>{factor.name}</strong>
            <p class="small muted">{factorKinds[factor.kind]}</p>
          </div>
          {#if has_code}
            <Badge tone="good">{t.hasCode}</Badge>
          {:else}
            <form onsubmit={(event) => enter(event, factor.id)}>
              <input
                data-choice
                aria-label={t.codeFor(factor.name)}
                placeholder="V…"
                autocomplete="off"
                spellcheck="false"
                bind:value={typed[factor.id]}
                onfocus={() => (desk.factorId = factor.id)}
              />
            </form>
          {/if}
        </li>
      {/each}
    </ul>
    {#if filled < boxes.length}<div class="camera">
        <CameraView caption={t.showCode} />
      </div>{/if}
  </Card>
{/if}

<style>
  .camera {
    --camera-height: 9rem;
  }

  li {
    margin-inline: calc(-1 * var(--space-2));
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius-m);
  }

  .next {
    background: var(--accent-soft);
  }

  input {
    width: 11rem;
    height: 2.125rem;
    padding-inline: var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-m);
    background: var(--surface);
    font-family: var(--font-code);
    text-transform: uppercase;
  }
</style>
