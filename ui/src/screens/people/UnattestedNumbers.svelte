<!-- @component Earlier personnummer that wait to be attested or withdrawn (E4), a page at a time. -->
<script lang="ts">
  import Button from '../../design/Button.svelte';
  import Choice from '../../design/Choice.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { common } from '../../text/common';
  import { fullName, identityNumber, numberOrBirthDate } from '../../text/format';
  import { t } from './texts';
  import UnattestedNumbers from './UnattestedNumbers.svelte';

  const { after }: { after?: string } = $props();

  const page = new Resource(() => call('ListUnattestedNumbers', { after: after ?? null }));
  let continued = $state(false);
</script>

<Loaded resource={page}>
  {#snippet children({ numbers, next })}
    {#if !after}<p class="muted">{numbers.length > 0 ? t.unattestedText : t.noUnattested}</p>{/if}
    {#if numbers.length > 0}
      <div>
        {#each numbers as { account, number } (number)}
          <Choice
            title={fullName(account.identity)}
            text={t.wasAndIs(identityNumber(number), numberOrBirthDate(account.identity))}
            onclick={() => navigation.go('accounts', account.id)}
          />
        {/each}
        {#if next && continued}
          <UnattestedNumbers after={next} />
        {:else if next}
          <Button kind="quiet" data-choice onclick={() => (continued = true)}>{common.more}</Button>
        {/if}
      </div>
    {/if}
  {/snippet}
</Loaded>
