//! The readers, through their public interface.

mod decode;
mod pnml;
