/** The network topology that steers reads. It passes each block's replicas on to core. */
package io.hdfsentropy.reads;
