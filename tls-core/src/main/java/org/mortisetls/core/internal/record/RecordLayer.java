package org.mortisetls.core.internal.record;

/** Both directions of a connection's records. */
public record RecordLayer(RecordReader reader, RecordWriter writer) {}
