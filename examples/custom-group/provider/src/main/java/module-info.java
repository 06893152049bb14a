/** A provider of one key-exchange group that Mortise does not know. */
module com.example.curve {
  requires org.mortisetls.api;

  provides org.mortisetls.api.crypto.ProviderFactory with
      com.example.curve.X448Provider;
}
