<!-- @component Opens an address in the system's browser. -->
<script lang="ts">
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import type { ComponentProps } from 'svelte';

  import Button from '../design/Button.svelte';
  import { shell } from '../shell/commands';
  import { toast } from '../state/toast.svelte';

  const { address, ...rest }: { address: string } & ComponentProps<typeof Button> = $props();
</script>

<Button
  small
  kind="quiet"
  role="link"
  title={address}
  icon={ExternalLink}
  onclick={() => shell.openLink(address).catch(toast.fail)}
  {...rest}
/>
