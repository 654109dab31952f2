<!-- @component Shows which stage the visit has reached. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';

  import type { Visit } from '../../shell/types';
  import { common } from '../../text/common';
  import { t } from './texts';

  const { visit }: { visit?: Visit } = $props();

  const stages: [name: string, done: boolean][] = $derived([
    [t.identify, Boolean(visit?.evidence)],
    [common.account, Boolean(visit?.account)],
    [t.check, visit?.missing.length === 0 && !visit.obstacle],
    [t.finish, false],
  ]);
  const current = $derived(stages.findIndex(([, done]) => !done));
</script>

<ol class="row small" aria-label={t.progress}>
  {#each stages as [name, done], index (index)}
    <li class={['row', { done }]} aria-current={index === current ? 'step' : undefined}>
      <span class="mark">
        {#if done}<Check strokeWidth={3} aria-label={t.done} />{:else}{index + 1}{/if}
      </span>
      {name}
    </li>
  {/each}
</ol>

<style>
  li {
    gap: 0.375rem;
    color: var(--muted);
  }

  li + li::before {
    width: var(--space-4);
    border-top: 1px solid var(--line-strong);
    content: '';
  }

  .mark {
    display: grid;
    place-items: center;
    width: 1.375rem;
    height: 1.375rem;
    border-radius: 50%;
    background: var(--sunken);
    font-size: var(--text-xs);
    font-weight: 600;
  }

  .done .mark {
    background: var(--good-soft);
    color: var(--good);
  }

  [aria-current] {
    color: var(--text);
    font-weight: 600;
  }

  [aria-current] .mark {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
