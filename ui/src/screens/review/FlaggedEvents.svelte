<!-- @component The flagged events, a page at a time. -->
<script lang="ts">
  import CheckCheck from '@lucide/svelte/icons/check-check';

  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import Flags from '../../supervision/Flags.svelte';
  import { headline } from '../../supervision/headline';
  import SignOff from '../../supervision/SignOff.svelte';
  import { t as shared } from '../../supervision/texts';
  import { common } from '../../text/common';
  import FlaggedEvents from './FlaggedEvents.svelte';
  import { t } from './texts';

  const { signedOff, after }: { signedOff: boolean; after?: number } = $props();
  const page = new Resource(() =>
    call('ListReviews', { signed_off: signedOff, after: after ?? null }),
  );
  let continues = $state(false);

  function open(visitId: string) {
    navigation.subject = visitId;
  }
</script>

<Loaded resource={page}>
  {#snippet children({ items, next })}
    {#each items as item (item.event.seq)}
      {@const { title, place } = headline(item)}
      <Card>
        <div class="row">
          <div class="grow">
            <h2>{title}</h2>
            <p class="small muted">{place}</p>
          </div>
          {#if item.visit}
            {@const { id } = item.visit}
            <Button small data-choice onclick={() => open(id)}>{shared.openVisit}</Button>
          {/if}
          {#if !item.decision}<SignOff {item} ondone={page.reload} />{/if}
        </div>
        <Flags {item} onopen={open} />
      </Card>
    {:else}
      {#if !after}
        <Empty
          icon={CheckCheck}
          title={signedOff ? t.noneDone : t.empty}
          text={signedOff ? t.noneDoneText : t.emptyText}
        />
      {/if}
    {/each}
    {#if next && continues}
      <FlaggedEvents {signedOff} after={next} />
    {:else if next}
      <Button kind="quiet" data-choice onclick={() => (continues = true)}>{common.more}</Button>
    {/if}
  {/snippet}
</Loaded>

<style>
  .grow {
    flex-basis: 20rem;
  }
</style>
