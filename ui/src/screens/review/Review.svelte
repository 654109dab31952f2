<script lang="ts">
  import { navigation } from '../../app/navigation.svelte';
  import Page from '../../design/Page.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import Timeline from '../../supervision/Timeline.svelte';
  import Items from './Items.svelte';
  import { t } from './texts';

  let signedOff = $state(false);
</script>

{#if navigation.subject}
  {#key navigation.subject}<Timeline id={navigation.subject} />{/key}
{:else}
  <Page title={t.heading}>
    {#snippet aside()}
      <Tabs
        label={t.show}
        tabs={[
          [false, t.waiting],
          [true, t.done],
        ]}
        bind:value={signedOff}
      />
    {/snippet}
    {#key signedOff}<Items {signedOff} />{/key}
  </Page>
{/if}
