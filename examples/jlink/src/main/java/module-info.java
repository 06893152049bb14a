/** An application that names no provider, so that any one can be linked in. */
module com.example.hello {
  requires org.mortisetls.core;
}
