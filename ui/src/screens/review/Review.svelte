<!-- @component The screen where a supervisor signs off flagged events. -->
<script lang="ts">
  import Page from '../../design/Page.svelte';
  import Tabs from '../../design/Tabs.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import Timeline from '../../supervision/Timeline.svelte';
  import FlaggedEvents from './FlaggedEvents.svelte';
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
    {#key signedOff}<FlaggedEvents {signedOff} />{/key}
  </Page>
{/if}
