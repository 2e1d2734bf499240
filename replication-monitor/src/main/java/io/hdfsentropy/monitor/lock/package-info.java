/** Short holds of the namesystem lock, which heat and recovery share. */
package io.hdfsentropy.monitor.lock;
