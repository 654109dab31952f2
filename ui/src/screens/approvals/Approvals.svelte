<script lang="ts">
  import UserCheck from '@lucide/svelte/icons/user-check';

  import { repeat, Resource } from '../../app/loading.svelte';
  import { navigation } from '../../app/navigation.svelte';
  import { call } from '../../app/server.svelte';
  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Page from '../../design/Page.svelte';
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
      <!-- Keyed by the asking too, so that a dialog never approves what was changed behind it. -->
      {#each approvals as approval (approval.visit.id + approval.asked_at)}
        <Approval {approval} {ondecided} />
      {:else}
        <Empty icon={UserCheck} title={t.empty} text={t.emptyText} />
      {/each}
    {/snippet}
  </Loaded>
</Page>
