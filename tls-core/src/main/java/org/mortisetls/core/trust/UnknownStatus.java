package org.mortisetls.core.trust;

/**
 * What to do when neither a current CRL nor a stapled OCSP response covers a certificate. It may
 * gain constants.
 */
public enum UnknownStatus {
  /** Refuse only what is known to be revoked. */
  ACCEPT,
  /** The leaf needs an answer. Intermediates are refused only if known to be revoked. */
  REFUSE_LEAF,
  /** Every certificate below the root needs an answer. */
  REFUSE
}
