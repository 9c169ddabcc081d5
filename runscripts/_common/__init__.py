"""What campaigns, reports and research share: records, model lists, files and executors."""
