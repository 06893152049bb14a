/** Negotiates a group that comes from a third party's provider. */
module com.example.negotiate {
  requires org.mortisetls.core;
}
