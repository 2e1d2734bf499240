package org.apache.hadoop.hdfs.server.datanode;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;

/** The disk monitor's access to the package-private parts of a DataNode. Internal. */
public final class EntropyDataNodeBridge {
  private EntropyDataNodeBridge() {}

  /**
   * The NameNodes of all nameservices, in any HA state, with which the DataNode has registered.
   * Each time that it registers again, the registration is a new object.
   */
  public static Map<InetSocketAddress, DatanodeRegistration> registrations(DataNode dataNode) {
    Map<InetSocketAddress, DatanodeRegistration> registrations = new HashMap<>();
    for (BPOfferService blockPool : dataNode.getAllBpOs()) {
      for (BPServiceActor actor : blockPool.getBPServiceActors()) {
        DatanodeRegistration registration = actor.getBpRegistration();
        if (registration != null) {
          registrations.put(actor.getNNSocketAddress(), registration);
        }
      }
    }
    return registrations;
  }

  /** How many nameservices the DataNode stores blocks for. */
  public static int nameservices(DataNode dataNode) {
    return dataNode.getAllBpOs().size();
  }
}
