/** Gathers the signs of one disk's health, on that disk's own thread. */
package io.hdfsentropy.datanode.health;
