/** Reads the saved output of fio, dd, hdparm, smartctl and nvme. */
package io.hdfsentropy.cli.disks.inventory;
