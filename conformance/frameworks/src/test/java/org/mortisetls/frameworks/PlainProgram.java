package org.mortisetls.frameworks;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** A program that knows nothing of Mortise. It fetches a page with each of the JDK's clients. */
final class PlainProgram {
  private PlainProgram() {}

  public static void main(String[] arguments) throws Exception {
    URI uri = URI.create(arguments[0]);
    try (InputStream body = uri.toURL().openStream()) {
      body.transferTo(System.out);
    }
    HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding());
  }
}
