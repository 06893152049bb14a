package org.mortisetls.provider.awslc.internal.ffi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class NativeObjectTest {
  private final List<Long> freed = new CopyOnWriteArrayList<>();

  @Test
  void isFreedOnceWhenClosed() {
    NativeObject object = new NativeObject(7, freed::add);
    object.borrow().close();
    assertEquals(List.of(), freed);
    object.close();
    object.close();
    assertEquals(List.of(7L), freed);
    assertThrows(IllegalStateException.class, object::acquire);
  }

  @Test
  void outlivesACloseUntilItsLastUserLeaves() {
    NativeObject object = new NativeObject(7, freed::add);
    Scoped first = object.borrow();
    Scoped second = object.borrow();
    object.close();
    assertThrows(IllegalStateException.class, object::acquire);
    first.close();
    assertEquals(List.of(), freed);
    second.close();
    assertEquals(List.of(7L), freed);
  }

  @Test
  void isFreedWhenAbandoned() throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    new NativeObject(7, address -> done.countDown()).borrow().close();
    for (int tries = 0; tries < 100 && !done.await(100, TimeUnit.MILLISECONDS); tries++) {
      System.gc();
    }
    assertEquals(0, done.getCount());
  }
}
