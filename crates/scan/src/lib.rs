//! Camera frames and scanner bytes in, text out.
