<script lang="ts">
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
</script>

<span><LoaderCircle /></span>

<style>
  span {
    display: inline-flex;
    /* In steps, which costs little where there is no graphics card. */
    animation: turn 1s steps(8) infinite;
  }

  @keyframes turn {
    to {
      rotate: 1turn;
    }
  }
</style>
