<!-- @component A dialog with one form, which closes once `submit` has succeeded. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  import { toast } from '../state/toast.svelte';
  import { common } from '../text/common';
  import Button from './Button.svelte';
  import Dialog from './Dialog.svelte';
  import Form from './Form.svelte';

  interface Props {
    title: string;
    /** What will happen. */
    text?: string;
    /** Names what submitting does. */
    action: string;
    danger?: boolean;
    wide?: boolean;
    /** Disables the action while a choice is missing. */
    incomplete?: boolean;
    submit: () => Promise<unknown>;
    onclose: () => void;
    children?: Snippet;
  }

  const { title, text, action, danger, wide, incomplete, submit, onclose, children }: Props =
    $props();

  let isCancelled = false;

  async function submitAndClose() {
    if (incomplete) return;
    // Submitting may remove the dialog, and its properties with it.
    const [close, subject] = [onclose, title];
    try {
      await submit();
    } catch (thrown) {
      // The dialog was closed during the request, so a toast shows the failure.
      if (isCancelled) toast.failAbout(common.unconfirmed(subject), thrown);
      throw thrown;
    }
    if (!isCancelled) close();
  }

  function cancel() {
    isCancelled = true;
    onclose();
  }
</script>

<Dialog {title} shape={wide ? 'wide' : 'narrow'} onclose={cancel}>
  {#if text}<p class="muted">{text}</p>{/if}
  <Form submit={submitAndClose}>
    {@render children?.()}
    <footer class="row">
      <Button keys="Escape" onclick={cancel}>{common.cancel}</Button>
      <Button type="submit" kind={danger ? 'danger' : 'primary'} keys="Enter" disabled={incomplete}>
        {action}
      </Button>
    </footer>
  </Form>
</Dialog>

<style>
  footer {
    justify-content: end;
    margin-top: var(--space-2);
  }
</style>
