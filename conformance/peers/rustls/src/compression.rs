//! rustls does not say whether a certificate came compressed, so this counts the calls to inflate.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustls::CertificateCompressionAlgorithm;
use rustls::compress::{
    BROTLI_DECOMPRESSOR, CertDecompressor, DecompressionFailed, ZLIB_DECOMPRESSOR,
};

static INFLATED: AtomicUsize = AtomicUsize::new(0);

/// How many certificate messages were inflated since the last call.
pub fn take_count() -> usize {
    INFLATED.swap(0, Ordering::Relaxed)
}

/// Brotli and zlib, counted.
pub fn decompressors() -> Vec<&'static dyn CertDecompressor> {
    static BROTLI: Counting = Counting(BROTLI_DECOMPRESSOR);
    static ZLIB: Counting = Counting(ZLIB_DECOMPRESSOR);
    vec![&BROTLI, &ZLIB]
}

#[derive(Debug)]
struct Counting(&'static dyn CertDecompressor);

impl CertDecompressor for Counting {
    fn decompress(&self, input: &[u8], output: &mut [u8]) -> Result<(), DecompressionFailed> {
        INFLATED.fetch_add(1, Ordering::Relaxed);
        self.0.decompress(input, output)
    }

    fn algorithm(&self) -> CertificateCompressionAlgorithm {
        self.0.algorithm()
    }
}
