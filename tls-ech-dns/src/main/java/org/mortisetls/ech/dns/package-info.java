/** Finds ECH configs in DNS. Start at {@link org.mortisetls.ech.dns.DnsResolver}. */
@NullMarked
package org.mortisetls.ech.dns;

import org.jspecify.annotations.NullMarked;
