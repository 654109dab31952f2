<!-- @component The signed-in operator's name and level, with buttons to step up and sign out. -->
<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';

  import Badge from '../design/Badge.svelte';
  import Button from '../design/Button.svelte';
  import StepUp from '../parts/StepUp.svelte';
  import { server } from '../state/server.svelte';
  import { levelName } from '../text/terms';
  import { t } from './texts';
</script>

{#if server.session}
  <div class="row">
    <span>{server.session.name}</span>
    <Badge><span class="unseen">{t.signedInAt}</span> {levelName(server.session.level)}</Badge>
    <StepUp />
    <Button
      kind="quiet"
      small
      icon={LogOut}
      keys="Control+L"
      data-past-dialogs
      onclick={() => server.signOut()}
    >
      {t.signOut}
    </Button>
  </div>
{/if}
