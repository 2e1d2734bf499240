/** Takes the DataNodes' reports on their disks. */
package io.hdfsentropy.monitor.reports;
