<!-- @component Why a visit needs a second approval. -->
<script lang="ts">
  import Notice from '../design/Notice.svelte';
  import type { ApprovalReason } from '../shell/types';
  import { approvalReasons } from './texts';

  const { reasons }: { reasons: ApprovalReason[] } = $props();
</script>

{#each reasons as reason (reason)}<Notice tone="warning">{approvalReasons[reason]}</Notice>{/each}
