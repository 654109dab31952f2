<!-- @component What the primary button will change, and the real expiry. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';

  import Button from '../../../design/Button.svelte';
  import Card from '../../../design/Card.svelte';
  import FormDialog from '../../../design/FormDialog.svelte';
  import Notice from '../../../design/Notice.svelte';
  import Options from '../../../design/Options.svelte';
  import type { Errand, Level, Review } from '../../../shell/types';
  import { server } from '../../../state/server.svelte';
  import { common } from '../../../text/common';
  import { dateAndTime } from '../../../text/format';
  import { levelName } from '../../../text/terms';
  import { desk } from '../../../visit/desk';
  import { consequences, external, t } from '../texts';

  const { errand, review }: { errand: Errand; review: Review } = $props();

  /** Set while another lifetime is being chosen. */
  let hours = $state<number>();
  const lifetimes = $derived(errand === 'activation_key' ? (server.choices?.key_hours ?? []) : []);

  const level = (value: Level | null) => (value ? levelName(value) : t.noLevel);
  const span = (count: number) =>
    count > 24 && count % 24 === 0 ? t.days(count / 24) : t.hours(count);

  async function saveLifetime() {
    if (hours) await desk.submitStep({ step: 'key_lifetime', hours });
  }
</script>

<Card title={t.review} current={desk.canComplete}>
  {#snippet aside()}
    {#if review.level_now !== review.level_after}
      <p class="row levels" data-tone={review.lowers_level ? 'warning' : 'accent'}>
        {level(review.level_now)}
        <ArrowRight aria-label="→" />
        <strong>{level(review.level_after)}</strong>
        {#if review.code_expires_at}<span class="small">{t.whenRedeemed}</span>{/if}
      </p>
    {:else if review.level_now}
      <p class="small muted">{t.staysAt(level(review.level_now))}</p>
    {/if}
  {/snippet}
  <p>
    {desk.isExternal ? external.consequence : consequences[errand]}
    {review.replaces_code ? t.replaces : ''}
  </p>
  {#if review.lowers_level}<Notice tone="warning">{t.lowers}</Notice>{/if}
  {#if review.code_expires_at}
    <div class="row expiry">
      <p class="grow">{common.validUntil} <strong>{dateAndTime(review.code_expires_at)}</strong></p>
      {#if lifetimes.length > 1}
        <Button kind="quiet" small keys="Alt+T" onclick={() => (hours = review.code_hours ?? 0)}>
          {common.change}
        </Button>
      {/if}
    </div>
  {/if}
</Card>

{#if hours !== undefined}
  <FormDialog
    title={t.lifetime}
    action={common.save}
    submit={saveLifetime}
    onclose={() => (hours = undefined)}
  >
    <Options
      legend={t.lifetime}
      options={lifetimes.map((count) => [count, span(count)])}
      bind:value={hours}
    />
  </FormDialog>
{/if}

<style>
  .levels {
    gap: var(--space-1);
    color: var(--muted);
  }

  .levels strong {
    color: var(--tone);
  }

  .expiry {
    margin: calc(-1 * var(--space-1)) calc(-1 * var(--space-2)) calc(-1 * var(--space-1)) 0;
  }
</style>
