<!-- @component The screen that lists visits that need a second approval. -->
<script lang="ts">
  import UserCheck from '@lucide/svelte/icons/user-check';

  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
  import { repeat, Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import Approval from './Approval.svelte';
  import { t } from './texts';

  const REFRESH_MS = 3000;

  const list = new Resource(() => call('ListApprovals'));
  repeat(() => REFRESH_MS, list.reload);

  function ondecided() {
    void list.reload();
    navigation.recount();
  }
</script>

<Page title={t.heading}>
  <Loaded resource={list}>
    {#snippet children({ approvals })}
      <!-- The key includes the time of the request, so an open dialog closes if the visit changes. -->
      {#each approvals as approval (approval.visit.id + approval.asked_at)}
        <Approval {approval} {ondecided} />
      {:else}
        <Empty icon={UserCheck} title={t.empty} text={t.emptyText} />
      {/each}
    {/snippet}
  </Loaded>
</Page>
