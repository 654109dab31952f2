<!-- @component Employees who lack a second factor (A7), a page at a time. -->
<script lang="ts">
  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Choice from '../../design/Choice.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import { accountLine } from '../../parts/account';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { common } from '../../text/common';
  import { dateAndTime, fullName } from '../../text/format';
  import FactorGaps from './FactorGaps.svelte';
  import { gapNames, t } from './texts';

  const { after }: { after?: string } = $props();

  const page = new Resource(() => call('ListFactorGaps', { after: after ?? null }));
  let continued = $state(false);
</script>

<Loaded resource={page}>
  {#snippet children({ gaps, next, unchecked })}
    <div>
      {#each gaps as { account, gap, checked_at } (account.id)}
        <Choice
          title={fullName(account.identity)}
          text="{accountLine(account)} · {t.checked(dateAndTime(checked_at))}"
          onclick={() => navigation.go('accounts', account.id)}
        >
          <Badge tone="warning">{gapNames[gap]}</Badge>
        </Choice>
      {:else}
        {#if !after && unchecked === 0}<p class="muted">{t.noGaps}</p>{/if}
      {/each}
      {#if next && continued}
        <FactorGaps after={next} />
      {:else if next}
        <Button kind="quiet" data-choice onclick={() => (continued = true)}>{common.more}</Button>
      {/if}
    </div>
    {#if !after && unchecked > 0}<p class="muted">{t.unchecked(unchecked)}</p>{/if}
  {/snippet}
</Loaded>
